using PcgEdge.Analysis;
using PcgEdge.Analysis.Scoring;
using PcgEdge.Emulator.Patients;
using PcgEdge.Recordings;

namespace PcgEdge.Core.Tests.Pcg;

internal sealed record Heard(HeartEventKind Kind, int StartMs, int EndMs, int ConfidencePercent, int Tick);

/// <summary>What a monitor reported for a signal, and what it showed at each tick.</summary>
internal sealed class CoreRun
{
    public const int Middle = 2048;

    public CoreRun(int[] pcg, int[]? ecg = null, HeartMonitor? monitor = null)
    {
        monitor ??= new HeartMonitor(0, 4095);
        (Rates, Statuses) = (new int[pcg.Length], new SignalStatus[pcg.Length]);
        for (int tick = 0; tick < pcg.Length; tick++)
        {
            Note(monitor.Tick(pcg[tick], ecg is null ? Sample.Absent : ecg[tick / 4]), tick);
            (Rates[tick], Statuses[tick]) = (monitor.HeartRateBpm, monitor.Status);
        }

        while (Note(monitor.Drain(), pcg.Length))
        {
        }

        bool Note(HeartEventKind kind, int tick)
        {
            if (kind != HeartEventKind.None)
            {
                Events.Add(new Heard(kind, monitor.Event.StartMs, monitor.Event.EndMs, monitor.Event.ConfidencePercent, tick));
            }

            return kind != HeartEventKind.None;
        }
    }

    public List<Heard> Events { get; } = [];

    public List<Heard> Sounds => Events.FindAll(heard => heard.Kind != HeartEventKind.RPeak);

    public int[] Rates { get; }

    public SignalStatus[] Statuses { get; }

    /// <summary>Counts about the middle of a 12-bit converter, scaled to the given peak.</summary>
    public static int[] Counts(Signal signal, int rateHz = HeartMonitor.PcgRateHz, double peak = 1200, int offset = Middle)
    {
        float[] samples = signal.Resample(rateHz).ToArray();
        double largest = samples.Where(float.IsFinite).Max(Math.Abs);
        return Array.ConvertAll(samples, value => float.IsFinite(value) ? offset + (int)Math.Round(value * peak / largest) : Sample.Invalid);
    }

    public static int[] PcgOf(SimulatedRecording patient, double peak = 1200) => Counts(patient.Recording.Pcg, peak: peak);

    public static int[] EcgOf(SimulatedRecording patient) => Counts(patient.Recording.Ecg!, HeartMonitor.EcgRateHz);

    public static int[] Generate(int length, Func<int, double> sample) => [.. Enumerable.Range(0, length).Select(i => (int)Math.Round(sample(i)))];

    /// <summary>Scores the sounds against the labels from a time on.</summary>
    public SoundScore Score(IEnumerable<StateInterval> labels, double fromS = 0.2) => Scorer.Score(
        labels.Where(row => row.StartS >= fromS),
        new Segmentation("run", "device", Rates.Length / 1000.0)
        {
            Sounds = [.. Sounds.Select(heard => new HeartSound((SoundKind)heard.Kind, heard.StartMs / 1000.0, heard.EndMs / 1000.0, 1))],
        });
}
