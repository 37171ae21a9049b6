using PcgEdge.Core;
using PcgEdge.Emulator.Board;
using PcgEdge.IlTools;
using PcgEdge.Recordings;

namespace PcgEdge.Emulator.Tests.Firmware;

/// <summary>Runs scenarios on an instrumented copy of the firmware, with the virtual clock charged for each instruction.</summary>
internal sealed class CountedFirmware
{
    private static readonly string[] DeviceCode = ["PcgEdge.Firmware.", "PcgEdge.Core.", "PcgEdge.Protocol."];

    private readonly IlCounter _counter = new(
        type => DeviceCode.Any(prefix => type.StartsWith(prefix, StringComparison.Ordinal)),
        typeof(HeartMonitor).Assembly, System.Reflection.Assembly.Load("PcgEdge.Protocol"), System.Reflection.Assembly.Load("PcgEdge.VirtualFirmware"));

    /// <summary>The instructions of each method in the last run, waiting included.</summary>
    public IReadOnlyList<(string Method, long Instructions)> Profile => _counter.Profile();

    /// <summary>A tick runs from one conversion of the PCG to the next, and counts one pass of the wait for its deadline.</summary>
    /// <param name="patient">Whom the sensors are on.</param>
    /// <param name="instructionsPerSecond">The interpreter's speed.</param>
    /// <param name="busy">True to add lead-off, clipping, a low battery, and commands over a damaged line.</param>
    public CountedRun Run(Recording patient, double instructionsPerSecond, bool busy = false)
    {
        _counter.Clear();
        IlCost cost = new();
        int[] outcome = _counter.Inside(RunInside)(_counter, cost, patient, instructionsPerSecond, busy);
        return new CountedRun(cost, outcome[0], outcome[1], outcome[2] == 1, outcome[3], outcome[4], outcome[5], outcome[6] == 1);
    }

    // Only types that do not depend on the counted assemblies can cross into the counter's load context.
    private static int[] RunInside(IlCounter counter, IlCost cost, Recording patient, double instructionsPerSecond, bool busy)
    {
        Fault[] trouble =
            [Fault.LeadOff().During(3, 2), Fault.Clipping().During(6, 2), Fault.Battery(3.2), Fault.CorruptBytes(0.02), Fault.LostBytes(0.02)];
        Scenario scenario = new(patient)
        {
            InstructionCounter = () => counter.Total,
            Faults = [Fault.SlowCpu(instructionsPerSecond), .. busy ? trouble.Select(fault => fault.StartS == 0 ? fault.During(0, patient.DurationS) : fault) : []],
            Requests = busy ? [.. Enumerable.Range(1, (int)patient.DurationS * 3).Select(i => (i / 3.0, HostRequest.Query + i % 3))] : [],
        };
        ScenarioResult result = scenario.Run(board => Meter(board, cost));
        bool saidSo = result.Warnings.Any(warning => warning.Contains("too slow for the core", StringComparison.Ordinal));
        int tickCostUs = result.Header?.TickCostUs ?? 0;
        return [result.MissedTicks ?? -1, result.LateTicks ?? -1, result.StreamingOnly ? 1 : 0, result.BlockedWrites, result.Sounds.Count, tickCostUs, saidSo ? 1 : 0];
    }

    private static void Meter(VirtualBoard board, IlCost cost)
    {
        long? before = null;
        board.PcgConverted = () =>
        {
            if (before is not null)
            {
                cost.Add(board.Processor.WorkInstructions - before.Value);
            }

            before = board.Processor.WorkInstructions;
        };
    }
}

internal sealed record CountedRun(IlCost Cost, int Missed, int Late, bool StreamingOnly, int BlockedWrites, int Sounds, int TickCostUs, bool SaidTooSlow);
