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

    /// <summary>What a first beat needs: more in the first moments, and less for twins, as tall T waves at a high rate leave no quiet.</summary>
    private const int FirstProminenceQ8 = 384;
    private const int EarlyProminenceQ8 = 512;
    private const int FirstTwinProminenceQ8 = 272;
    private const int FirstMaxBluntness = 390;
    private const int MuchTallerQ8 = Octaves.One;
    private const int MuchLowerQ8 = 200;

    private QrsCandidate _next = new();
    private QrsCandidate _held = new();
    private Stage _stage;
    private bool _isHolding;
    private bool _isLearning;
    private int _learningSinceMs;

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

    internal void Reset(int nowMs)
    {
        IsBusy = false;
        BeatMs = 0;
        _stage = Stage.Take;
        StartLearning(nowMs);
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
                    StartLearning(nowMs);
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

    /// <summary>As a deadline does, at the end of the stream.</summary>
    internal bool Flush(int nowMs) => _isHolding && Expire(nowMs);

    /// <summary>Decides on what it holds without a next candidate. A beat is reported now, or by the step that it asks for.</summary>
    private bool Expire(int nowMs)
    {
        if (_isLearning)
        {
            _isHolding = false;
            return _held.ProminenceQ8 >= FirstProminenceQ8 && ReportFirst();
        }

        if (model.HoldsInHindsight(_held, nowMs - UnseenBeatMs, 0))
        {
            _stage = Stage.ReportOverdue;
            IsBusy = true;
        }
        else
        {
            model.LearnOther(_held);
            _isHolding = false;
        }

        return false;
    }

    /// <summary>Compares the candidate with a first beat that its deadline forced out alone, and that may have been an artefact.</summary>
    private void PairWithReported()
    {
        QrsCandidate next = _next;
        int overQ8 = model.HasRecentBeat(next.TimeMs) ? model.OverLastBeatQ8(next) : int.MaxValue;

        // Until even the slowest heart must have beaten, faint peaks may be the noise between two beats.
        bool mustBeClear = overQ8 < -MuchLowerQ8 || next.TimeMs - _learningSinceMs < BeatModel.LongestIntervalMs;
        if (next.Bluntness > FirstMaxBluntness || next.ProminenceQ8 < (mustBeClear ? EarlyProminenceQ8 : FirstTwinProminenceQ8))
        {
            Finish();
        }
        else if (overQ8 < -MuchLowerQ8 || overQ8 > MuchTallerQ8 || next.ProminenceQ8 < FirstProminenceQ8)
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
        bool needsTwins = _held.ProminenceQ8 < FirstProminenceQ8 || _next.ProminenceQ8 < FirstProminenceQ8;
        if (overQ8 > (needsTwins ? BeatModel.TwinToleranceQ8 : MuchTallerQ8))
        {
            HoldNext();
            return false;
        }

        if (overQ8 < (needsTwins ? -BeatModel.TwinToleranceQ8 : -MuchLowerQ8))
        {
            Finish();
            return false;
        }

        ReportFirst();
        EndLearning();
        return true;
    }

    private bool ReportFirst()
    {
        _isHolding = false;
        model.Seed(_held);
        BeatMs = _held.TimeMs;
        return true;
    }

    private void StartLearning(int nowMs)
    {
        _isHolding = false;
        _isLearning = true;
        _learningSinceMs = nowMs;
    }

    private void EndLearning()
    {
        _isLearning = false;
        model.Confirm(_next);
        _stage = Stage.Weigh;
    }

    private void Settle()
    {
        QrsCandidate held = _held;
        QrsCandidate next = _next;
        int nextMs = next.TimeMs;
        if (model.HoldsInHindsight(held, nextMs, next.HeightQ8) && (next.MarginQ8 >= SureMarginQ8 || model.HasRoomForTwo(nextMs - held.TimeMs)))
        {
            _stage = Stage.ReportHeld;
        }
        else if (next.MarginQ8 > held.MarginQ8)
        {
            model.LearnOther(held);
            _stage = Stage.Place;
        }
        else
        {
            model.LearnOther(next);
            _stage = Stage.Take;
            IsBusy = false;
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
        _isHolding = false;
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
