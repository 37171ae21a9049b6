namespace PcgEdge.Core;

/// <summary>
/// The linear filter and the rectifier, a frame of four ECG samples at a time. Moving sums over 5 and 4 samples put zeros at
/// 50 and 62.5 Hz and let the rate halve; a difference over 16 ms, with a second zero at 62.5 Hz, gives the slope; a difference
/// of that over 24 ms gives the curvature, which peaks near 19 Hz, where a QRS complex stands out from P and T waves.
/// </summary>
/// <remarks>
/// All taps are whole numbers, so nothing is rounded and an offset cancels exactly. The sums gain 20 and each difference 2 at
/// most: 16-bit samples give a slope under 2^21 and a frame's curvature under 2^23.
/// </remarks>
internal sealed class QrsFilter
{
    /// <summary>The size of the slope at the frame's middle.</summary>
    internal int Slope;

    private int _firstCarry;
    private int _secondCarry;
    private int _lastSum;
    private int _earlyLevel;
    private int _lateLevel;
    private int _slopeOneAgo;
    private int _slopeTwoAgo;
    private int _slopeThreeAgo;

    /// <summary>Takes four samples, oldest first, and returns the sum of the sizes of their two curvatures.</summary>
    internal int Add(int a, int b, int c, int d)
    {
        // Taps 1 2 2 2 2 1 at every second sample; the carries are this frame's share of the next frame's two sums.
        int earlyPair = a + b;
        int latePair = c + d;
        int earlySum = earlyPair + a + _firstCarry;
        int lateSum = latePair + c + earlyPair + earlyPair + _secondCarry;
        _firstCarry = latePair + latePair + earlyPair + b;
        _secondCarry = latePair + d;

        // Adding neighbours makes the taps 1 2 3 4 4 3 2 1, which is the two moving sums.
        int earlyLevel = earlySum + _lastSum;
        int lateLevel = lateSum + earlySum;
        _lastSum = lateSum;

        int earlySlope = earlyLevel - _earlyLevel;
        int lateSlope = lateLevel - _lateLevel;
        _earlyLevel = earlyLevel;
        _lateLevel = lateLevel;

        int earlyCurve = earlySlope - _slopeThreeAgo;
        int lateCurve = lateSlope - _slopeTwoAgo;
        _slopeThreeAgo = _slopeOneAgo;
        _slopeTwoAgo = earlySlope;
        _slopeOneAgo = lateSlope;

        Slope = earlySlope < 0 ? -earlySlope : earlySlope;
        return (earlyCurve < 0 ? -earlyCurve : earlyCurve) + (lateCurve < 0 ? -lateCurve : lateCurve);
    }
}
