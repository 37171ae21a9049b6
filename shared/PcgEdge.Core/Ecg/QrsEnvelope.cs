using System;

namespace PcgEdge.Core;

/// <summary>
/// Smooths the rectified curvature with the window 1 2 3 4 4 4 3 2 1, 144 ms long, and finds its peaks. Such a window peaks
/// where the complex has as much curvature before as after, so the time is steady whichever of Q, R and S is the largest.
/// </summary>
/// <remarks>The window gains 24, so the envelope stays under 2^27; eight slopes stay under 2^24.</remarks>
internal sealed class QrsEnvelope
{
    internal const int FrameMs = 16;

    /// <summary>A peak is a candidate once so many frames have not topped it. No heart beats twice in that time.</summary>
    internal const int WaitFrames = 11;

    /// <summary>The frames that a sample takes to pass through the window.</summary>
    internal const int WindowFrames = 9;

    /// <summary>
    /// From a wave to the end of the frame in which it peaks here: 42 ms in the filter, 64 in the window, and 4 by which the
    /// middle of a complex tends to follow its R wave.
    /// </summary>
    private const int DelayMs = 110;

    /// <summary>About what a complex one count tall gives. Adding it keeps the rounding of a flat line from looking like beats.</summary>
    private const int OneCount = 256;

    private const int CurveFrames = 6;
    private const int SumFrames = 4;
    private const int SlopeFrames = 8;

    /// <summary>A multiple of the three lengths, so that one counter serves all rings.</summary>
    private const int CycleFrames = 24;

    private readonly int[] _curves = new int[CurveFrames];
    private readonly int[] _sums = new int[SumFrames];
    private readonly int[] _slopeTotals = new int[SlopeFrames];
    private int _frame;
    private int _sum;
    private int _level;
    private int _slopeTotal;
    private int _valley;
    private int _peak;
    private int _peakSlope;
    private int _rise;
    private int _fall;
    private int _framesToWait;

    internal void Reset()
    {
        Array.Clear(_curves, 0, CurveFrames);
        Array.Clear(_sums, 0, SumFrames);
        Array.Clear(_slopeTotals, 0, SlopeFrames);
        _frame = _sum = _level = _slopeTotal = _peak = _framesToWait = 0;
        _valley = int.MaxValue;
    }

    /// <summary>Takes a frame, and returns true when there is a candidate, which must be taken before the next frame.</summary>
    internal bool Add(int curve, int slope)
    {
        int frame = _frame;
        _frame = (frame + 1) % CycleFrames;
        int sum = _sum += curve - _curves[frame % CurveFrames];
        _curves[frame % CurveFrames] = curve;
        int change = sum - _sums[frame % SumFrames];
        _sums[frame % SumFrames] = sum;
        int level = _level += change;
        if (level < _valley)
        {
            _valley = level;
        }

        // The running total wraps harmlessly, as only its growth over the ring is used.
        int slopeTotal = _slopeTotal += slope;
        if (level > _peak && change > 0)
        {
            _peakSlope = slopeTotal - _slopeTotals[frame % SlopeFrames];
            _slopeTotals[frame % SlopeFrames] = slopeTotal;
            _peak = level;
            _rise = change;
            _framesToWait = WaitFrames;
            return false;
        }

        _slopeTotals[frame % SlopeFrames] = slopeTotal;
        int framesToWait = _framesToWait;
        if (framesToWait == 0)
        {
            return false;
        }

        if (framesToWait == WaitFrames)
        {
            _fall = -change;
        }

        return (_framesToWait = framesToWait - 1) == 0;
    }

    /// <summary>As <see cref="Add"/>, while the window holds frames of a gap, whose silence must not pass for a clean signal.</summary>
    internal bool AddNearGap(int curve, int slope)
    {
        int valley = _valley;
        bool hasCandidate = Add(curve, slope);
        _valley = valley;
        return hasCandidate;
    }

    /// <summary>Describes the candidate and starts to look for the next.</summary>
    /// <param name="candidate">Where to put it.</param>
    /// <param name="nowMs">The end of the frame last added.</param>
    internal void Take(QrsCandidate candidate, int nowMs)
    {
        // The top of the parabola through the peak and its neighbours. Neither step reaches 2^25, so the product fits.
        int offsetMs = FrameMs / 2 * (_rise - _fall) / (_rise + _fall);
        int peak = _peak;
        candidate.TimeMs = nowMs + offsetMs - ((WaitFrames * FrameMs) + DelayMs);
        candidate.HeightQ8 = Octaves.Of(peak + OneCount);
        candidate.Valley = (_valley < peak ? _valley : peak) + OneCount;
        candidate.Bluntness = (_peakSlope << 7) / ((peak + OneCount) >> 4);
        _peak = 0;
        _valley = int.MaxValue;
    }
}
