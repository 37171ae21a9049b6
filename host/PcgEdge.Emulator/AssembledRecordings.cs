using PcgEdge.Core;
using PcgEdge.Devices.Link;
using PcgEdge.Recordings;

namespace PcgEdge.Emulator;

internal static class AssembledRecordings
{
    public static Recording ToRecording(this RecordingAssembler assembler, string name) => new(
        name,
        Signal.FromSamples(assembler.Pcg, HeartMonitor.PcgRateHz),
        assembler.Ecg is { } ecg ? Signal.FromSamples(ecg, HeartMonitor.EcgRateHz) : null);
}
