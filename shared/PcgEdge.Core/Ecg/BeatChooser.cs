namespace PcgEdge.Core;

/// <summary>
/// Decides which candidates are beats, one short step at a time. A sure one is reported at once. A doubtful one is held until
/// the next candidate or a deadline shows whether the rhythm needs it. With nothing learnt yet, the tallest candidate is held
/// until a second one like it comes.
/// </summary>
internal sealed class BeatChooser(QrsEnvelope envelope, BeatModel model)
{
    /// <summary>Set it when the envelope has a candidate. The steps clear it long before there can be another.</summary>
    internal bool IsBusy;

    internal int BeatMs;

    private const int HoldMs = 1000;
    private const int SureMarginQ8 = 96;

    /// <summary>At the deadline a beat may be under way that is not a candidate yet; it is assumed to have come this long ago.</summary>
    private const int UnseenBeatMs = 140;

    private const int FirstProminenceQ8 = 384;
    private const int FirstMaxBluntness = 390;
    private const int MuchTallerQ8 = Octaves.One;
    private const int MuchLowerQ8 = 200;

    /// <summary>How long a lone first beat waits for its like: more than an interval at 35 bpm.</summary>
    private const int LoneBeatMs = 2300;

    private QrsCandidate _next = new();
    private QrsCandidate _held = new();
    private Stage _stage;
    private Holding _holding;
    private bool _isLearning;

    private enum Stage
    {
        Take,
        FollowFloor,
        Pair,
        Weigh,
        Settle,
        ReportHeld,
        Place,
    }

    private enum Holding
    {
        Nothing,
        Doubtful,

        /// <summary>It held up at its deadline, and is reported in the next frame.</summary>
        Due,

        /// <summary>A first beat that was reported at its deadline, and still waits for its like.</summary>
        Reported,
    }

    internal void Reset()
    {
        IsBusy = false;
        BeatMs = 0;
        _stage = Stage.Take;
        _holding = Holding.Nothing;
        _isLearning = true;
    }

    /// <summary>Takes one step with the candidate, and returns true if it found a beat.</summary>
    internal bool Step(int nowMs)
    {
        switch (_stage)
        {
            case Stage.Take:
                envelope.Take(_next, nowMs);
                _stage = Stage.FollowFloor;
                return false;
            case Stage.FollowFloor:
                if (model.FollowFloor(_next))
                {
                    _isLearning = true;
                    _holding = Holding.Nothing;
                }

                _stage = _isLearning ? Stage.Pair : Stage.Weigh;
                return false;
            case Stage.Pair:
                Pair();
                return false;
            case Stage.Weigh:
                model.Weigh(_next);
                _stage = _holding == Holding.Nothing ? Stage.Place : Stage.Settle;
                return false;
            case Stage.Settle:
                Settle();
                return false;
            case Stage.ReportHeld:
                _stage = Stage.Weigh;
                return ReportHeld();
            default:
                return Place();
        }
    }

    /// <summary>Lets a frame pass without a candidate, and returns true if the deadline made a beat of what it held.</summary>
    internal bool Wait(int nowMs)
    {
        if (nowMs - _held.TimeMs > HoldMs && _holding != Holding.Nothing)
        {
            return Expire(nowMs);
        }

        model.Wait(nowMs);
        return false;
    }

    /// <summary>Decides on what it holds without a next candidate. It may take two calls to report a beat.</summary>
    internal bool Expire(int nowMs)
    {
        switch (_holding)
        {
            case Holding.Doubtful when _isLearning:
                _holding = Holding.Reported;
                model.Distrust();
                BeatMs = _held.TimeMs;
                return true;
            case Holding.Doubtful when model.HoldsInHindsight(_held, nowMs - UnseenBeatMs, 0):
                _holding = Holding.Due;
                return false;
            case Holding.Doubtful:
                DropHeld();
                return false;
            case Holding.Due:
                return ReportHeld();
            case Holding.Reported when nowMs - _held.TimeMs > LoneBeatMs:
                _holding = Holding.Nothing;
                return false;
            default:
                return false;
        }
    }

    private void Pair()
    {
        int tallerQ8 = _next.HeightQ8 - _held.HeightQ8 - ((_next.Bluntness - _held.Bluntness) * 3 / 4);
        if (_next.ProminenceQ8 < FirstProminenceQ8 || _next.Bluntness > FirstMaxBluntness)
        {
            Finish();
        }
        else if (_holding == Holding.Nothing || tallerQ8 > MuchTallerQ8)
        {
            HoldNext();
        }
        else if (tallerQ8 < -MuchLowerQ8)
        {
            Finish();
        }
        else
        {
            _isLearning = false;
            model.Seed(_held, _next.TimeMs - _held.TimeMs);
            _stage = Stage.ReportHeld;
        }
    }

    private void Settle()
    {
        QrsCandidate next = _next;
        if (_holding == Holding.Due || (model.HoldsInHindsight(_held, next.TimeMs, next.HeightQ8) &&
            (next.MarginQ8 >= SureMarginQ8 || model.HasRoomForTwo(next.TimeMs - _held.TimeMs))))
        {
            _stage = Stage.ReportHeld;
        }
        else if (next.MarginQ8 > _held.MarginQ8)
        {
            DropHeld();
            _stage = Stage.Place;
        }
        else
        {
            model.LearnOther(next);
            Finish();
        }
    }

    private bool Place()
    {
        if (_next.MarginQ8 < SureMarginQ8)
        {
            HoldNext();
            return false;
        }

        Finish();
        model.LearnBeat(_next);
        BeatMs = _next.TimeMs;
        return true;
    }

    private bool ReportHeld()
    {
        bool isNews = _holding != Holding.Reported;
        _holding = Holding.Nothing;
        model.LearnBeat(_held);
        BeatMs = _held.TimeMs;
        return isNews;
    }

    private void DropHeld()
    {
        model.LearnOther(_held);
        _holding = Holding.Nothing;
    }

    private void HoldNext()
    {
        QrsCandidate spare = _held;
        _held = _next;
        _next = spare;
        _holding = Holding.Doubtful;
        Finish();
    }

    private void Finish()
    {
        _stage = Stage.Take;
        IsBusy = false;
    }
}
