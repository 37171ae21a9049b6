namespace PcgEdge.Core;

/// <summary>
/// The streaming segmenter: call <see cref="Tick"/> once a millisecond. It uses integers only, allocates nothing after
/// construction, and does a bounded amount of work in each tick.
/// </summary>
public sealed class HeartMonitor
{
    /// <summary>Ticks, and PCG samples, a second.</summary>
    public const int PcgRateHz = 1000;

    /// <summary>ECG samples a second.</summary>
    public const int EcgRateHz = 250;

    /// <summary>The ECG is read on tick 0 and every so many ticks after it.</summary>
    public const int TicksPerEcgSample = 4;

    /// <summary>The last of every so many ticks is spare: the core does least then, and reports events only then.</summary>
    public const int TicksPerSpareTick = 8;

    /// <summary>The longest time from the start of a sound to its event.</summary>
    public const int MaxDelayMs = 1200;

    /// <summary>Takes all the memory that it will ever need.</summary>
    /// <param name="clipLow">A PCG sample at or below this is clipped.</param>
    /// <param name="clipHigh">A PCG sample at or above this is clipped.</param>
    public HeartMonitor(int clipLow, int clipHigh)
    {
        Event = new HeartEvent();
    }

    /// <summary>The details of the event that <see cref="Tick"/> or <see cref="Drain"/> last returned.</summary>
    public HeartEvent Event { get; }

    /// <summary>The current heart rate, or 0 when there is none to be trusted.</summary>
    public int HeartRateBpm { get; private set; }

    /// <summary>The current state of the input.</summary>
    public SignalStatus Status { get; private set; }

    /// <summary>The mains frequency to reject: 50, 60, or 0 (the default) when it is not known.</summary>
    public int MainsHz { get; set; }

    /// <summary>Forgets the stream and restarts the clock; the mains setting stays. Not bound by the tick budget.</summary>
    public void Reset()
    {
        HeartRateBpm = 0;
        Status = SignalStatus.Weak;
    }

    /// <summary>Takes one millisecond of input.</summary>
    /// <param name="pcg">The PCG sample, or <see cref="Sample.Invalid"/>.</param>
    /// <param name="ecg">The ECG sample, <see cref="Sample.Invalid"/> or <see cref="Sample.Absent"/>; ignored between ECG ticks.</param>
    /// <returns>The kind of event now in <see cref="Event"/>, if any. Sounds come in order of time, and so do R peaks.</returns>
    public HeartEventKind Tick(int pcg, int ecg) => Drain();

    /// <summary>
    /// Ends the stream: call it until it returns none to get the events still held back, then <see cref="Reset"/> before
    /// any further tick. Not bound by the tick budget.
    /// </summary>
    public HeartEventKind Drain()
    {
        Reset();
        return HeartEventKind.None;
    }
}
