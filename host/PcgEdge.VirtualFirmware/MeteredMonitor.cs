using PcgEdge.Core;

namespace PcgEdge.VirtualFirmware;

/// <summary>Stands in for the core in the firmware's source. It is the core, but each tick also costs the virtual board time.</summary>
internal sealed class MeteredMonitor(int clipLow, int clipHigh)
{
    public const int PcgRateHz = Core.HeartMonitor.PcgRateHz;
    public const int EcgRateHz = Core.HeartMonitor.EcgRateHz;
    public const int TicksPerEcgSample = Core.HeartMonitor.TicksPerEcgSample;
    public const int MaxDelayMs = Core.HeartMonitor.MaxDelayMs;

    private readonly Core.HeartMonitor _core = new(clipLow, clipHigh);
    private readonly IHardware _hardware = Chip.Hardware;

    public HeartEvent Event => _core.Event;

    public int HeartRateBpm => _core.HeartRateBpm;

    public SignalStatus Status => _core.Status;

    public int MainsHz
    {
        get => _core.MainsHz;
        set => _core.MainsHz = value;
    }

    public void Reset() => _core.Reset();

    public HeartEventKind Tick(int pcg, int ecg)
    {
        _hardware.NoteCoreTick();
        return _core.Tick(pcg, ecg);
    }

    public HeartEventKind Drain() => _core.Drain();
}
