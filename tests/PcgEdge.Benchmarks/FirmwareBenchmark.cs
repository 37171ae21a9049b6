using PcgEdge.Emulator;
using PcgEdge.Emulator.Tests.Firmware;
using PcgEdge.Recordings;
using static System.FormattableString;

namespace PcgEdge.Benchmarks;

/// <summary>The firmware's counted instructions on real recordings, and the slowest board that each of its modes holds.</summary>
internal sealed class FirmwareBenchmark : IBenchmark
{
    private const int StepPerS = 5000;

    public string Name => "firmware";

    public string Usage => "RECORDING...   IL instructions a tick of the whole loop, the slowest board for each mode, and the emulator's speed";

    public void Run(string[] args)
    {
        Recording[] patients = [.. args.Select(path => RecordingReader.Read(path))];
        if (patients.Length == 0)
        {
            Console.WriteLine("Name some recordings.");
            return;
        }

        CountedFirmware firmware = new();
        Console.WriteLine(Invariant($"{patients.Length} recordings, {patients.Sum(patient => patient.DurationS):F0} s"));
        Show(500_000);
        int core = Slowest(500_000, run => run is { StreamingOnly: false, Missed: 0 });
        int streaming = Slowest(150_000, run => run is { StreamingOnly: true, Missed: 0 });
        Array.ForEach([core, 150_000, streaming], Show);
        Console.WriteLine(Invariant($"slowest board that misses nothing: {core} IL/s with the core, {streaming} IL/s streaming"));

        double bestS = Enumerable.Range(0, 20).Min(_ =>
        {
            TimeSpan before = Environment.CpuUsage.TotalTime;
            Array.ForEach(patients, patient => new Scenario(patient).Run());
            return (Environment.CpuUsage.TotalTime - before).TotalSeconds;
        });
        Console.WriteLine(Invariant($"flat out, uncounted: {patients.Sum(patient => patient.DurationS) / bestS:F0} times real time"));

        int Slowest(int from, Func<CountedRun, bool> holds)
        {
            while (patients.All(patient => holds(firmware.Run(patient, from - StepPerS))))
            {
                from -= StepPerS;
            }

            return from;
        }

        void Show(int perS)
        {
            CountedRun[] runs = [.. patients.Select(patient => firmware.Run(patient, perS))];
            double ticks = runs.Sum(run => run.Cost.Steps);
            Console.WriteLine(
                Invariant($"{perS} IL/s: {runs.Count(run => !run.StreamingOnly)} ran the core; mean {runs.Sum(run => run.Cost.Total) / ticks:F1} IL ") +
                Invariant($"(highest {runs.Max(run => run.Cost.Mean):F1}), worst {runs.Max(run => run.Cost.Worst)}; missed {runs.Sum(run => run.Missed)}, ") +
                Invariant($"late {100 * runs.Sum(run => run.Late) / ticks:F1} %; timed itself at {runs.Max(run => run.TickCostUs)} us"));
        }
    }
}
