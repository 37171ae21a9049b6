namespace PcgEdge.Core;

/// <summary>
/// Splits the PCG into three bands and sums their squares: the resampled energy. It works on blocks of 8 samples, in two
/// steps, and at 250 Hz, because the interpreter cannot afford a filter at the full rate.
/// </summary>
/// <remarks>
/// Samples are below 2^15 and pair sums below 2^16. The taps' magnitudes sum to 6 below and 28 above, so the bands stay
/// below 2^19 and 2^21. The notch's poles gain under 8, which keeps its state below 2^22 and its Q8 products below 2^31.
/// A frame's energy stays below 2^49. The taps sum to zero, so an offset cancels exactly, and the notch divides instead of
/// shifting, so an inverted input gives exactly the same energy.
/// </remarks>
internal sealed class BandFilter
{
    // The notch has poles of radius 0.85, which makes it 13 Hz wide.
    private const int PoleSquaredQ8 = 185;

    /// <summary>Sums of squares since the envelope last took them: about 20 to 50, 65 to 125 and 125 to 250 Hz.</summary>
    internal long LowEnergy, MidEnergy, HighEnergy;

    /// <summary>Blocks found clipped since the status last took the count.</summary>
    internal int ClippedBlocks;

    internal int NotchHz;

    private readonly int _clipLow, _clipHigh;
    private bool _primed;
    private int _pair1, _pair2, _pair3;
    private int _early, _late;
    private int _zeroQ8, _poleQ8;
    private int _state1, _state2, _notched1, _notched2;
    private int _signs;

    internal BandFilter(int clipLow, int clipHigh)
    {
        _clipLow = clipLow;
        _clipHigh = clipHigh;
    }

    internal void Reset(int notchHz)
    {
        LowEnergy = MidEnergy = HighEnergy = 0;
        _primed = false;
        ClippedBlocks = _early = _late = _state1 = _state2 = _notched1 = _notched2 = _signs = 0;
        TuneNotch(notchHz);
    }

    internal void TuneNotch(int hz)
    {
        // 2 cos(2 pi hz / 250), and that times the poles' radius.
        NotchHz = hz;
        _zeroQ8 = hz == 60 ? 32 : 158;
        _poleQ8 = hz == 60 ? 27 : 134;
    }

    /// <summary>
    /// Moves the notch if the other mains frequency dominates the signal. Taken every 8 ms, the sign of 60 Hz alternates and
    /// that of 50 Hz repeats every five; no heart sound lasts the 16 signs that are checked.
    /// </summary>
    internal void FollowMains()
    {
        int signs = _signs;
        if (NotchHz == 50)
        {
            if (((signs ^ (signs >> 1)) & 0x7FFF) == 0x7FFF)
            {
                TuneNotch(60);
            }
        }
        else if (((signs ^ (signs >> 5)) & 0x7FF) == 0 && ((signs ^ (signs >> 1)) & 0xF) != 0)
        {
            TuneNotch(50);
        }
    }

    /// <summary>From a block's oldest sample and its four pair sums, takes two samples of the high band and two of everything below it.</summary>
    internal void Decimate(int oldest, int a, int b, int c, int d)
    {
        if (!_primed)
        {
            if (oldest == Sample.Invalid)
            {
                return;
            }

            // Starting from the first sample and not from zero keeps an offset from ringing the notch.
            _pair1 = _pair2 = _pair3 = 2 * oldest;
            _primed = true;
        }

        if (oldest <= _clipLow || oldest >= _clipHigh)
        {
            ClippedBlocks++;
        }

        // These taps have a zero at 57 Hz, so the high band needs no notch.
        long first = (2 * (b + _pair1)) - (7 * (a + _pair2)) + (10 * _pair3);
        long second = (2 * (d + _pair3)) - (7 * (c + a)) + (10 * b);
        HighEnergy += (first * first) + (second * second);

        _early = b - _pair1 + (2 * (a - _pair2));
        _late = d - _pair3 + (2 * (c - a));
        _pair1 = b;
        _pair2 = c;
        _pair3 = d;
    }

    /// <summary>Takes the mains out of the two samples below the high band, and splits them into the low and middle bands.</summary>
    internal void Split()
    {
        int state1 = _state1, state2 = _state2;
        int early = _early + (((_poleQ8 * state1) - (PoleSquaredQ8 * state2)) / 256);
        int late = _late + (((_poleQ8 * early) - (PoleSquaredQ8 * state1)) / 256);
        int first = early + state2 - (_zeroQ8 * state1 / 256);
        int second = late + state1 - (_zeroQ8 * early / 256);
        _state2 = early;
        _state1 = late;

        int notched1 = _notched1;
        long low = second + (3 * (first + notched1)) + _notched2;
        LowEnergy += low * low;
        long mid1 = first - notched1, mid2 = second - first;
        MidEnergy += (mid1 * mid1) + (mid2 * mid2);
        _notched2 = first;
        _notched1 = second;
        _signs = (_signs << 1) | ((_late >> 31) & 1);
    }
}
