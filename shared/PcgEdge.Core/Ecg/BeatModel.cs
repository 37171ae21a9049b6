namespace PcgEdge.Core;

/// <summary>
/// What the detector has learnt of the ECG, and the rules that weigh a candidate against it. Evidence of every kind is counted
/// in <see cref="Octaves"/> of height, so it adds up; a share of the usual interval is in Q8 too, and weighs the same.
/// </summary>
internal sealed class BeatModel
{
    /// <summary>Noise alone gives peaks up to about six times its floor.</summary>
    internal const int ClearProminenceQ8 = 704;

    /// <summary>Twins differ in height by less than a tenth.</summary>
    internal const int TwinToleranceQ8 = 32;

    /// <summary>A beat is seldom under a third of the usual height...</summary>
    private const int BelowBeatsQ8 = 416;

    /// <summary>...or under three times the floor, and a blunt one must stand higher still.</summary>
    private const int AboveFloorQ8 = 400;
    private const int SharpBluntness = 240;

    /// <summary>A T wave peaks within this and an eighth of the interval, and is the lesser or the blunter of the two by the allowance.</summary>
    private const int TWaveMs = 230;
    private const int TWaveAllowanceQ8 = 176;

    /// <summary>A wave that a much taller one follows within this time is likely a P wave, or noise.</summary>
    private const int OvershadowedMs = 700;
    private const int OvershadowedAllowanceQ8 = 200;

    /// <summary>An interval this share of the usual, or more, suggests that a beat is missing from it.</summary>
    private const int LongIntervalQ8 = 300;
    private const int LongIntervalCapQ8 = 120;

    /// <summary>Coming on time counts for a little. Being the last beat's twin, and not late, counts for much: it stops the rate from halving.</summary>
    private const int OnTimeQ8 = 32;
    private const int OnTimeBonusQ8 = 56;
    private const int TwinBonusQ8 = 256;

    /// <summary>The intervals at 220 and 35 bpm.</summary>
    private const int ShortestIntervalMs = 272;
    internal const int LongestIntervalMs = 1714;

    /// <summary>Longer than any interval at 35 bpm: a silence that lasts so long may mean that the gain has dropped.</summary>
    private const int SilenceMs = 2000;
    private const int SilenceDecayQ8 = 12;

    /// <summary>The last beat is never taken for older than this, so no difference of times overflows.</summary>
    private const int ForgottenMs = 10000;

    /// <summary>A beat that is not clear of the noise is trusted only if it repeats the last one, on time.</summary>
    private const int RepeatProminenceQ8 = 400;
    private const int RepeatToleranceQ8 = 104;
    private const int ArtefactQ8 = 2 * Octaves.One;

    /// <summary>A valley so far under the floor means that loud noise has ended.</summary>
    private const int NoiseEndedQ8 = 4 * Octaves.One;

    /// <summary>A sharp beat this far over the usual height, among doubtful ones, lifts it to the second distance below itself.</summary>
    private const int ToweringQ8 = 640;
    private const int CatchUpQ8 = 416;

    /// <summary>Each clear beat earns one point of trust and each doubtful one costs two.</summary>
    private const int ReliableTrust = 2;
    private const int FullTrust = 3;

    private int _floorQ8;
    private int _beatsQ8;
    private int _othersQ8;
    private int _bluntness;
    private int _intervalMs;
    private int _lastMs;
    private int _lastHeightQ8;
    private int _trust;

    internal bool IsReliable => _trust >= ReliableTrust;

    internal void Reset(int nowMs)
    {
        _floorQ8 = _beatsQ8 = _othersQ8 = _bluntness = _lastHeightQ8 = _trust = 0;
        _intervalMs = 800;
        _lastMs = nowMs - ForgottenMs;
    }

    internal void Distrust() => _trust = 0;

    /// <summary>Starts afresh from one beat, which earns no trust on its own.</summary>
    internal void Seed(QrsCandidate first)
    {
        _beatsQ8 = _lastHeightQ8 = first.HeightQ8;
        _bluntness = first.Bluntness;
        _othersQ8 = _floorQ8;
        _lastMs = first.TimeMs;
        _trust = 0;
    }

    internal bool HasRecentBeat(int nowMs) => nowMs - _lastMs < SilenceMs;

    internal int OverLastBeatQ8(QrsCandidate candidate) => candidate.OverQ8(_lastHeightQ8, _bluntness);

    /// <summary>A second beat like the first has come. Their interval may be a freak, so it is taken within bounds.</summary>
    internal void Confirm(QrsCandidate second)
    {
        int intervalMs = second.TimeMs - _lastMs;
        _intervalMs = intervalMs < ShortestIntervalMs ? ShortestIntervalMs : intervalMs > LongestIntervalMs ? LongestIntervalMs : intervalMs;
        _trust = second.ProminenceQ8 >= ClearProminenceQ8 ? ReliableTrust : 0;
    }

    /// <summary>
    /// Follows the noise floor and sets the candidate's prominence. Returns true when loud noise has just ended, so that
    /// what was learnt during it is worthless.
    /// </summary>
    internal bool FollowFloor(QrsCandidate candidate)
    {
        int valleyQ8 = Octaves.Of(candidate.Valley);
        int floorQ8 = _floorQ8;
        if (valleyQ8 < floorQ8 - NoiseEndedQ8 && _trust < ReliableTrust)
        {
            // A candidate as loud as the noise was is the last of it.
            candidate.ProminenceQ8 = candidate.HeightQ8 > floorQ8 ? 0 : candidate.HeightQ8 - valleyQ8;
            _floorQ8 = valleyQ8;
            _lastMs = candidate.TimeMs - ForgottenMs;
            return true;
        }

        _floorQ8 = floorQ8 == 0 ? valleyQ8 : floorQ8 + ((valleyQ8 - floorQ8) * 5 / 16);
        candidate.ProminenceQ8 = candidate.HeightQ8 - _floorQ8;
        if (_beatsQ8 - valleyQ8 < RepeatProminenceQ8)
        {
            _trust = 0;
        }

        return false;
    }

    /// <summary>Lets time pass; call it every 64 ms.</summary>
    internal void Wait(int nowMs)
    {
        int silentMs = nowMs - _lastMs;
        if (silentMs > (2 * _intervalMs) + 400 && _trust > 1)
        {
            _trust = 1;
        }

        if (silentMs > SilenceMs)
        {
            if (silentMs > ForgottenMs)
            {
                _lastMs = nowMs - ForgottenMs;
            }

            if (_beatsQ8 > _floorQ8)
            {
                _beatsQ8 -= SilenceDecayQ8;
            }
        }
    }

    /// <summary>Sets the candidate's margin: its height over the highest of three thresholds, adjusted for its timing.</summary>
    internal void Weigh(QrsCandidate candidate)
    {
        int heightQ8 = candidate.HeightQ8;
        int blunter = candidate.Bluntness - SharpBluntness;

        // The nearer the rejected peaks come to the beats, the nearer the threshold does.
        int allowedQ8 = _beatsQ8 > _othersQ8 ? 32 + ((_beatsQ8 - _othersQ8) * 5 / 8) : 32;
        int marginQ8 = heightQ8 - _beatsQ8 + (allowedQ8 < BelowBeatsQ8 ? allowedQ8 : BelowBeatsQ8);
        int overFloorQ8 = candidate.ProminenceQ8 - AboveFloorQ8 - (blunter > 0 ? blunter * 5 / 4 : 0);
        if (overFloorQ8 < marginQ8)
        {
            marginQ8 = overFloorQ8;
        }

        int sinceMs = candidate.TimeMs - _lastMs;
        int earlyQ8 = 256 - (sinceMs * 256 / _intervalMs);
        if (earlyQ8 > 0)
        {
            marginQ8 -= earlyQ8;
        }

        int lowerQ8 = _lastHeightQ8 - heightQ8;
        if (earlyQ8 > -OnTimeQ8)
        {
            bool isTwin = lowerQ8 > -TwinToleranceQ8 && lowerQ8 < TwinToleranceQ8 && blunter < 0;
            marginQ8 += isTwin ? TwinBonusQ8 : earlyQ8 < OnTimeQ8 ? OnTimeBonusQ8 : 0;
        }

        if (sinceMs < TWaveMs + (_intervalMs / 8))
        {
            int lesserQ8 = lowerQ8 + (blunter > 0 ? 2 * blunter : 0) - TWaveAllowanceQ8;
            if (lesserQ8 > 0)
            {
                marginQ8 -= 2 * lesserQ8;
            }
        }

        candidate.MarginQ8 = marginQ8;
    }

    /// <summary>Whether a doubtful candidate was a beat, now that the next one's time and height are known.</summary>
    internal bool HoldsInHindsight(QrsCandidate doubtful, int nextMs, int nextHeightQ8)
    {
        int marginQ8 = doubtful.MarginQ8;
        int afterMs = nextMs - doubtful.TimeMs;
        if (afterMs < _intervalMs)
        {
            marginQ8 -= 256 - (afterMs * 256 / _intervalMs);
        }

        int longQ8 = ((nextMs - _lastMs) * 256 / _intervalMs) - LongIntervalQ8;
        if (longQ8 > 0)
        {
            marginQ8 += (longQ8 < LongIntervalCapQ8 ? longQ8 : LongIntervalCapQ8) * 3 / 2;
        }

        int lesserQ8 = nextHeightQ8 - doubtful.HeightQ8 - OvershadowedAllowanceQ8;
        if (lesserQ8 > 0 && afterMs < OvershadowedMs)
        {
            marginQ8 -= lesserQ8 < Octaves.One ? lesserQ8 : Octaves.One;
        }

        return marginQ8 > 0;
    }

    /// <summary>Whether two doubtful candidates so far apart can both be beats.</summary>
    internal bool HasRoomForTwo(int apartMs) => apartMs * 2 > _intervalMs;

    internal void LearnBeat(QrsCandidate beat)
    {
        int heightQ8 = beat.HeightQ8;
        int tallerQ8 = heightQ8 - _beatsQ8;
        int sinceMs = beat.TimeMs - _lastMs;
        int lateMs = sinceMs - _intervalMs;
        int changeQ8 = heightQ8 - _lastHeightQ8;
        if (tallerQ8 >= ArtefactQ8)
        {
            // One such among trusted beats is an artefact. But a start on noise or P waves would feed itself for ever.
            if (tallerQ8 > ToweringQ8 && _trust < ReliableTrust && beat.ProminenceQ8 >= ClearProminenceQ8 && beat.Bluntness < SharpBluntness)
            {
                _beatsQ8 = heightQ8 - CatchUpQ8;
            }

            _trust = _trust == FullTrust ? 1 : 0;
        }
        else if (beat.ProminenceQ8 >= ClearProminenceQ8 || (beat.ProminenceQ8 >= RepeatProminenceQ8 &&
            (lateMs < 0 ? -lateMs : lateMs) * 8 < _intervalMs && changeQ8 > -RepeatToleranceQ8 && changeQ8 < RepeatToleranceQ8))
        {
            _trust = _trust < FullTrust ? _trust + 1 : FullTrust;
        }
        else
        {
            _trust = _trust == FullTrust ? 1 : 0;
        }

        if (sinceMs < SilenceMs)
        {
            _intervalMs += (lateMs < _intervalMs ? lateMs : _intervalMs) * 3 / 16;
        }

        // Slow to rise and quick to fall: artefacts and ectopic beats are tall, and must not hide the beats between them.
        _beatsQ8 += tallerQ8 < 0 ? tallerQ8 / 4 : (tallerQ8 < Octaves.One ? tallerQ8 : Octaves.One) / 8;
        _bluntness += (beat.Bluntness - _bluntness) / 8;
        _lastMs = beat.TimeMs;
        _lastHeightQ8 = heightQ8;
    }

    /// <summary>Follows the taller of the peaks that are not beats.</summary>
    internal void LearnOther(QrsCandidate other)
    {
        int tallerQ8 = other.HeightQ8 - _othersQ8;
        _othersQ8 += tallerQ8 / (tallerQ8 > 0 ? 3 : 13);
    }
}
