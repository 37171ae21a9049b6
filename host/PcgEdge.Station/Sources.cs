using PcgEdge.Devices;
using PcgEdge.Devices.Link;
using PcgEdge.Devices.Pi;
using PcgEdge.Emulator;
using PcgEdge.Emulator.Patients;
using PcgEdge.Recordings;

namespace PcgEdge.Station;

/// <summary>The sources that <c>--source</c> names.</summary>
internal static class Sources
{
    public const string Emulator = "emulator";
    public const string Mcp3208 = "mcp3208";
    public const string SerialPrefix = "serial:";

    /// <param name="name">What <c>--source</c> was given.</param>
    /// <param name="patient">Makes the emulator's patient.</param>
    /// <param name="link">The mains frequency, and how to reset a silent board.</param>
    public static ISignalSource Open(string name, Func<Recording> patient, LinkOptions link) => name switch
    {
        Emulator => new EmulatorSource(patient()) { MainsHz = link.MainsHz },
        Mcp3208 => new Mcp3208Source { MainsHz = link.MainsHz },
        _ when name.StartsWith(SerialPrefix, StringComparison.Ordinal) && name.Length > SerialPrefix.Length => LinkSource.Serial(name[SerialPrefix.Length..], link),
        _ => throw new SetupException($"--source takes emulator, serial:PORT (such as serial:/dev/ttyUSB0) or mcp3208, not '{name}'.") { WrongCall = true },
    };

    /// <summary>A school-age child, cut at the same point of the first and last beats so that it repeats without a stumble.</summary>
    public static Recording Simulated(PatientMurmur murmur = PatientMurmur.None)
    {
        SimulatedRecording child = new SimulatedPatient { HeartRateBpm = 92, Rhythm = PatientRhythm.SinusArrhythmia, Murmur = murmur }.Record(40);
        const double BeforeRPeakS = 0.05;
        return child.Recording.Slice(child.RPeaksS[1] - BeforeRPeakS, child.RPeaksS[^1] - BeforeRPeakS);
    }
}
