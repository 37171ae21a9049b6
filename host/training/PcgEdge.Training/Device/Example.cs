using PcgEdge.Analysis.Ecg;
using PcgEdge.Analysis.Scoring;
using PcgEdge.Core;
using PcgEdge.Recordings;

namespace PcgEdge.Training.Device;

/// <summary>A labelled signal as the core takes it.</summary>
/// <param name="Group">The set that it counts towards when costs are searched.</param>
/// <param name="Pcg">Samples at 1 kHz.</param>
/// <param name="Ecg">Samples at 250 Hz, or none.</param>
/// <param name="Labels">Its states. A signal with no heart in it is one long diastole.</param>
internal sealed record Example(string Group, int[] Pcg, int[] Ecg, IReadOnlyList<StateInterval> Labels)
{
    public const string WithEcg = "cinc-a+ecg";

    /// <summary>The person's fold; made-up signals count as fold 2.</summary>
    public int Fold { get; init; } = 2;

    /// <summary>Every recording of the people who are not held out; those with an ECG come both with and without it.</summary>
    public static IEnumerable<Example> Read(string corpus) =>
        from set in (string[])["circor", "cinc-a", "cinc-b", "cinc-e"]
        from record in LabelledRecord.Among(InputFinder.Find([Path.Combine(corpus, set)]).Records)
        where !record.Person.IsHeldOut
        let recording = RecordingReader.Read(record.Input.Path, new ReadOptions { EcgChannel = set == "cinc-a" ? "2" : null })
        let example = new Example(set, Counts(recording.Pcg, HeartMonitor.PcgRateHz), [], LabelFile.ReadStates(record.StatesPath!)) { Fold = record.Person.Fold }
        from version in recording.Ecg is null ? [example] : (Example[])[example, example with { Group = WithEcg, Ecg = Counts(recording.Ecg, HeartMonitor.EcgRateHz) }]
        select version;

    /// <summary>Rounds a signal to counts that peak at the given size.</summary>
    public static int[] Quantise(float[] signal, double peak)
    {
        double gain = peak / Math.Max(1e-9, signal.Max(Math.Abs));
        return Array.ConvertAll(signal, value => (int)Math.Round(value * gain));
    }

    private static int[] Counts(Signal signal, int rateHz)
    {
        CoreSamples samples = new(signal, rateHz);
        int[] counts = new int[samples.Length];
        samples.Read(0, counts);
        return counts;
    }
}
