namespace PcgEdge.Core;

/// <summary>What a tick of <see cref="HeartMonitor"/> has to report. The numbers are sent over the link and never change.</summary>
public enum HeartEventKind
{
    /// <summary>Nothing.</summary>
    None = 0,

    /// <summary>A first heart sound. Systole runs from its end to the start of the next S2.</summary>
    S1 = 1,

    /// <summary>A second heart sound. Diastole runs from its end to the start of the next S1.</summary>
    S2 = 2,

    /// <summary>An R peak of the ECG; its start and end are the same time.</summary>
    RPeak = 3,
}

/// <summary>
/// The details of the latest event. One instance is reused, so copy what you need before the next event.
/// Times count ticks since the last reset and wrap after 24.8 days: compare them by subtraction.
/// </summary>
public sealed class HeartEvent
{
    private int _startMs, _endMs, _confidencePercent;

    internal HeartEvent()
    {
    }

    /// <summary>When it began, with filter delay taken out.</summary>
    public int StartMs => _startMs;

    /// <summary>When it ended, with filter delay taken out.</summary>
    public int EndMs => _endMs;

    /// <summary>
    /// The chance that a sound is really there and rightly named, 0 to 100. For an R peak it is 100 while the ECG is
    /// reliable, and 0 when the peak is only a guess.
    /// </summary>
    public int ConfidencePercent => _confidencePercent;

    internal void Set(int startMs, int endMs, int confidencePercent)
    {
        _startMs = startMs;
        _endMs = endMs;
        _confidencePercent = confidencePercent;
    }
}
