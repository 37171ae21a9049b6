namespace PcgEdge.Core;

/// <summary>
/// Peaks that wait to be scored. It lets through at most 7.6 a second over time, a little more than a heart at 220 bpm
/// needs, which bounds the mean work and the number of lobes held back whatever the input.
/// </summary>
internal sealed class LobeQueue
{
    private const int Length = 8;
    private const int Mask = Length - 1;
    private const int CreditPerFrame = 2, CreditPerLobe = 11;
    private const int MostCredit = 4 * CreditPerLobe;

    // A peak may lie this far below the mean height: about 2 dB.
    private const int Allowance = 100;

    private readonly Envelope _envelope;
    private readonly int[] _frames = new int[Length], _heights = new int[Length];
    private int _first, _count;
    private int _credit;

    internal LobeQueue(Envelope envelope) => _envelope = envelope;

    internal void Reset()
    {
        _first = _count = 0;
        _credit = MostCredit;
    }

    /// <summary>Looks at the newest frame.</summary>
    internal void Watch()
    {
        Envelope envelope = _envelope;
        int height = envelope.FindPeak();
        if (_credit < MostCredit)
        {
            _credit += CreditPerFrame;
        }

        if (height == 0 || _credit < CreditPerLobe || _count == Length)
        {
            return;
        }

        // The last of the credit is kept for strong peaks.
        if (height > (_credit < 2 * CreditPerLobe ? (envelope.Top + (2 * envelope.MeanHeight)) / 3 : envelope.MeanHeight - Allowance))
        {
            int at = (_first + _count++) & Mask;
            _frames[at] = envelope.Frame - 2;
            _heights[at] = height;
            _credit -= CreditPerLobe;
        }
    }

    /// <summary>True when the first peak is at least so many frames old.</summary>
    internal bool IsReady(int frames) => _count > 0 && _envelope.Frame - _frames[_first] >= frames;

    /// <summary>Moves the first peak into the lobe.</summary>
    /// <returns>Its frame.</returns>
    internal int Take(Lobe lobe)
    {
        int first = _first, frame = _frames[first];
        lobe.PeakMs = Envelope.TimeMs(frame);
        lobe.Height = _heights[first];
        _first = (first + 1) & Mask;
        _count--;
        return frame;
    }
}
