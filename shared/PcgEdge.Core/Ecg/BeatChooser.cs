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

    private const int HoldMs = 930;
    private const int SureMarginQ8 = 96;

    /// <summary>At the deadline a beat may be under way that is not a candidate yet; it is assumed to have come this long ago.</summary>
    private const int UnseenBeatMs = 120;

    private const int FirstProminenceQ8 = 384;
    private const int FirstMaxBluntness = 390;
    private const int MuchTallerQ8 = Octaves.One;
    private const int MuchLowerQ8 = 200;

    private QrsCandidate _next = new();
    private QrsCandidate _held = new();
    private Stage _stage;
    private bool _isHolding;
    private bool _isLearning;

    private enum Stage
    {
        Take,
        FollowFloor,
        PairWithReported,
        PairWithHeld,
        Weigh,
        Settle,
        ReportHeld,
        Place,
        ReportOverdue,
    }

    internal void Reset()
    {
        IsBusy = false;
        BeatMs = 0;
        _stage = Stage.Take;
        _isHolding = false;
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
                    _isHolding = false;
                }

                _stage = _isLearning ? Stage.PairWithReported : Stage.Weigh;
                return false;
            case Stage.PairWithReported:
                PairWithReported();
                return false;
            case Stage.PairWithHeld:
                return PairWithHeld();
            case Stage.Weigh:
                model.Weigh(_next);
                _stage = _isHolding ? Stage.Settle : Stage.Place;
                return false;
            case Stage.Settle:
                Settle();
                return false;
            case Stage.ReportHeld:
                _stage = Stage.Weigh;
                return ReportHeld();
            case Stage.Place:
                return Place();
            default:
                Finish();
                return ReportHeld();
        }
    }

    /// <summary>Lets 64 ms pass while it is not busy, and returns true if the deadline made a beat of what it held.</summary>
    internal bool Wait(int nowMs)
    {
        if (_isHolding && nowMs - _held.TimeMs > HoldMs)
        {
            return Expire(nowMs);
        }

        model.Wait(nowMs);
        return false;
    }

    /// <summary>Decides on what it holds without a next candidate. A beat is reported now, or by the step that it asks for.</summary>
    internal bool Expire(int nowMs)
    {
        if (!_isHolding)
        {
            return false;
        }

        if (_isLearning)
        {
            SeedFromHeld();
            return true;
        }

        if (model.HoldsInHindsight(_held, nowMs - UnseenBeatMs, 0))
        {
            _stage = Stage.ReportOverdue;
            IsBusy = true;
        }
        else
        {
            DropHeld();
        }

        return false;
    }

    /// <summary>Compares the candidate with a first beat that its deadline forced out alone, and that may have been an artefact.</summary>
    private void PairWithReported()
    {
        QrsCandidate next = _next;
        int overQ8 = model.HasRecentBeat(next.TimeMs) ? model.OverLastBeatQ8(next) : int.MaxValue;
        if (next.Bluntness > FirstMaxBluntness || next.ProminenceQ8 < (overQ8 < -MuchLowerQ8 ? BeatModel.ClearProminenceQ8 : FirstProminenceQ8))
        {
            Finish();
        }
        else if (overQ8 < -MuchLowerQ8 || overQ8 > MuchTallerQ8)
        {
            _stage = Stage.PairWithHeld;
        }
        else
        {
            _isHolding = false;
            EndLearning();
        }
    }

    private bool PairWithHeld()
    {
        int overQ8 = _isHolding ? _next.OverQ8(_held.HeightQ8, _held.Bluntness) : int.MaxValue;
        if (overQ8 > MuchTallerQ8)
        {
            HoldNext();
            return false;
        }

        if (overQ8 < -MuchLowerQ8)
        {
            Finish();
            return false;
        }

        SeedFromHeld();
        EndLearning();
        return true;
    }

    private void SeedFromHeld()
    {
        _isHolding = false;
        model.Seed(_held);
        BeatMs = _held.TimeMs;
    }

    private void EndLearning()
    {
        _isLearning = false;
        model.Confirm(_next);
        _stage = Stage.Weigh;
    }

    private void Settle()
    {
        QrsCandidate next = _next;
        if (model.HoldsInHindsight(_held, next.TimeMs, next.HeightQ8) &&
            (next.MarginQ8 >= SureMarginQ8 || model.HasRoomForTwo(next.TimeMs - _held.TimeMs)))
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
        _isHolding = false;
        model.LearnBeat(_held);
        BeatMs = _held.TimeMs;
        return true;
    }

    private void DropHeld()
    {
        model.LearnOther(_held);
        _isHolding = false;
    }

    private void HoldNext()
    {
        QrsCandidate spare = _held;
        _held = _next;
        _next = spare;
        _isHolding = true;
        Finish();
    }

    private void Finish()
    {
        _stage = Stage.Take;
        IsBusy = false;
    }
}
