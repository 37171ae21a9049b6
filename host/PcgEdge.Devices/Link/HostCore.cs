using PcgEdge.Core;

namespace PcgEdge.Devices.Link;

/// <summary>Runs the core on the host, over one unbroken stretch of a source's clock, for a board that streams samples only.</summary>
internal sealed class HostCore(HeartMonitor monitor, long startMs, Action<BeatEvent> report)
{
    private readonly long _originMs = startMs;
    private long _nowMs = startMs;
    private bool _hasEcg;

    public HeartMonitor Monitor => monitor;

    /// <summary>Takes the next samples. Any time since the last ones is given to the core as invalid.</summary>
    public void Feed(SamplesEvent samples)
    {
        _hasEcg = samples.Ecg.Length > 0;
        while (_nowMs < samples.StartMs)
        {
            Tick(Sample.Invalid, Sample.Invalid);
        }

        for (int i = 0; i < samples.Pcg.Length; i++)
        {
            Tick(samples.Pcg[i], _hasEcg ? samples.Ecg[i / HeartMonitor.TicksPerEcgSample] : 0);
        }
    }

    /// <summary>Reports the sounds that the core still holds back.</summary>
    public void Drain()
    {
        for (HeartEventKind kind = monitor.Drain(); kind != HeartEventKind.None; kind = monitor.Drain())
        {
            Report(kind);
        }
    }

    private void Tick(int pcg, int ecg)
    {
        _nowMs++;
        if (monitor.Tick(pcg, _hasEcg ? ecg : Sample.Absent) is not HeartEventKind.None and var kind)
        {
            Report(kind);
        }
    }

    private void Report(HeartEventKind kind)
    {
        // The core's clock is 32 bits wide, so an event is placed by its age.
        HeartEvent latest = monitor.Event;
        long eventMs = _nowMs - ((int)(_nowMs - _originMs) - latest.StartMs);
        report(new BeatEvent(kind, eventMs, eventMs + (latest.EndMs - latest.StartMs), latest.ConfidencePercent));
    }
}
