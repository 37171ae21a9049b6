using System.Diagnostics;
using PcgEdge.Analysis.Ecg;
using PcgEdge.Analysis.Scoring;
using PcgEdge.Core;
using PcgEdge.IlTools;
using PcgEdge.Recordings;
using static System.FormattableString;

namespace PcgEdge.Benchmarks;

/// <summary>The R-peak detector's accuracy, delay and cost on the MIT-BIH records, and its agreement with labelled S1s.</summary>
internal sealed class RPeakBenchmark : IBenchmark
{
    /// <summary>Labelled S1s start from about 60 ms before to 30 ms after the R peak.</summary>
    private const double S1ToleranceS = 0.1;

    public string Name => "rpeaks";

    public string Usage => "CORPUS: accuracy, delay, IL instructions and state of the R-peak detector on mitdb and cinc-a";

    public void Run(string[] args)
    {
        string[] records = [.. Directory.GetFiles(Path.Combine(args[0], "mitdb"), "*.wav").Order(StringComparer.Ordinal)];
        Compare("core alone", records, ecg => [.. RPeaks.RunDetector(ecg).Select(peak => peak.TimeS)]);
        Compare("rpeaks", records, RPeaks.Find);
        MeasureCost(records);
        CompareWithS1(Path.Combine(args[0], "cinc-a"));
    }

    private static void Compare(string name, string[] records, Func<Signal, IReadOnlyList<double>> find)
    {
        (Tally Loose, Tally Tight)[] scores = [.. records.Select(path => Score(path, find))];
        Print($"{name}, 1st, 3rd, ... record", scores.Where((_, i) => i % 2 == 0));
        Print($"{name}, 2nd, 4th, ... record", scores.Where((_, i) => i % 2 == 1));
        Print($"{name}, all", scores);
    }

    private static (Tally Loose, Tally Tight) Score(string path, Func<Signal, IReadOnlyList<double>> find)
    {
        IReadOnlyList<double> found = find(RecordingReader.ReadEcg(path).Ecg), truth = LabelFile.ReadBeats(Path.ChangeExtension(path, ".beats"));
        return (Scorer.ScoreBeats(truth, found, 0.15), Scorer.ScoreBeats(truth, found, 0.03));
    }

    private static void Print(string name, IEnumerable<(Tally Loose, Tally Tight)> scores)
    {
        (Tally loose, Tally tight) = scores.Aggregate((a, b) => (a.Loose + b.Loose, a.Tight + b.Tight));
        Console.WriteLine(Invariant($"mitdb, {name}: {loose.Events} beats, {loose.Missed} missed, {loose.False} false; F1 {loose.F1:F2} at 150 ms, {tight.F1:F2} at 30 ms"));
    }

    private static void MeasureCost(string[] records)
    {
        IlCounter counter = new(typeof(RPeakDetector).Assembly);
        List<IlCost> costs = [];
        List<int> delaysMs = [];
        TimeSpan spent = default;
        double totalS = 0;
        foreach (string path in records)
        {
            Signal ecg = RecordingReader.ReadEcg(path).Ecg;
            TimeSpan before = Process.GetCurrentProcess().TotalProcessorTime;
            RPeaks.Find(ecg);
            spent += Process.GetCurrentProcess().TotalProcessorTime - before;
            totalS += ecg.DurationS;

            CoreSamples samples = new(ecg, RPeakDetector.RateHz);
            int[] counts = new int[samples.Length];
            samples.Read(0, counts);
            Func<int, bool> add = IlCounter.Bind<Func<int, bool>>(counter.New<RPeakDetector>(), nameof(RPeakDetector.Add));
            costs.Add(counter.Measure(counts.Length, i => add(counts[i])));

            RPeakDetector detector = new();
            delaysMs.AddRange(Enumerable.Range(0, counts.Length).Where(i => detector.Add(counts[i])).Select(i => (4 * i) - detector.PeakMs));
        }

        delaysMs.Sort();
        Console.WriteLine(Invariant($"delay: median {delaysMs[delaysMs.Count / 2]} ms, {100.0 * delaysMs.Count(ms => ms <= 400) / delaysMs.Count:F2} % within 400 ms, longest {delaysMs[^1]} ms"));
        Console.WriteLine(Invariant($"IL per sample: mean {costs.Average(cost => cost.Mean):F1} (costliest record {costs.Max(cost => cost.Mean):F1}), worst {costs.Max(cost => cost.Worst)}"));
        Console.WriteLine(Invariant($"state on nanoCLR: {NanoHeap.Bytes(new RPeakDetector())} bytes; host speed: {totalS / spent.TotalSeconds:F0} times real time"));
    }

    private static void CompareWithS1(string folder)
    {
        People people = People.Read(folder);
        Tally all = default, reliable = default;
        foreach (string path in Directory.GetFiles(folder, "*.wav").Where(path => people.Of(Path.GetFileNameWithoutExtension(path)).IsHeldOut))
        {
            StateInterval[] labelled = [.. LabelFile.ReadStates(Path.ChangeExtension(path, ".tsv")).Where(row => row.State != default)];

            // A label at time 0 is the rest of a sound whose R peak came before the recording.
            double[] truth = [.. labelled.Where(row => row.State == HeartState.S1 && row.StartS > S1ToleranceS).Select(row => row.StartS)];
            RPeak[] found = [.. RPeaks.Detect(RecordingReader.ReadEcg(path, new ReadOptions { EcgChannel = "2" }).Ecg)
                .Where(peak => truth.Any(s1S => Math.Abs(s1S - peak.TimeS) <= S1ToleranceS) ||
                    (peak.TimeS > 2 * S1ToleranceS && labelled.Any(row => row.StartS <= peak.TimeS && peak.TimeS < row.EndS)))];
            all += Scorer.ScoreBeats(truth, found.Select(peak => peak.TimeS), S1ToleranceS);
            reliable += Scorer.ScoreBeats(truth, found.Where(peak => peak.IsReliable).Select(peak => peak.TimeS), S1ToleranceS);
        }

        Console.WriteLine(Invariant($"cinc-a held out, {all.Events} S1s: F1 {all.F1:F2}; reliable peaks cover {reliable.Sensitivity:F1} % with precision {reliable.Precision:F2} %"));
    }
}
