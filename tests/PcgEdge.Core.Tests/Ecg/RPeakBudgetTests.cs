using PcgEdge.IlTools;
using PcgEdge.Recordings;

namespace PcgEdge.Core.Tests.Ecg;

public sealed class RPeakBudgetTests
{
    private const int MeanInstructions = 95;
    private const int WorstInstructions = 205;

    private static readonly IlCounter Counter = new(typeof(RPeakDetector).Assembly);

    [Fact]
    public void No_path_through_a_call_is_over_the_budget() =>
        Assert.InRange(IlBound.LongestPath(typeof(RPeakDetector).GetMethod(nameof(RPeakDetector.Add))!), 1, WorstInstructions);

    [Fact]
    public void The_costliest_signals_are_within_the_budget() => Assert.All(HardSignals(), ecg => AssertWithinBudget(ecg.Samples));

    [FactNeeding(Needs.SharedData)]
    public void A_real_ecg_is_within_the_budget() =>
        AssertWithinBudget([.. RecordingReader.ReadEcg(Checkout.Sample("119.hea")).Ecg.Slice(0, 120).Resample(RPeakDetector.RateHz).ToArray().Select(mV => (int)(1000 * mV))]);

    [Fact]
    public void Whatever_comes_in_peaks_are_in_order_apart_and_on_time() => Assert.All(HardSignals(), ecg =>
    {
        List<Report> reports = ecg.Run();
        Assert.All(reports, report => Assert.InRange(report.DelayMs, 0, RPeakDetector.MaxDelayMs));
        Assert.All(reports, report => Assert.InRange(report.PeakMs, 0, ecg.LengthMs));
        Assert.All(reports.Zip(reports.Skip(1)), pair => Assert.True(pair.Second.PeakMs - pair.First.PeakMs >= 176));
    });

    [Fact]
    public void The_state_is_small_and_nothing_is_allocated_later()
    {
        RPeakDetector detector = new();
        int[] samples = TestEcg.At(120).Samples;
        int peaks = 0;

        long before = GC.GetAllocatedBytesForCurrentThread();
        foreach (int sample in samples)
        {
            peaks += detector.Add(sample) ? 1 : 0;
        }

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.InRange(peaks, 38, 40);
        Assert.InRange(NanoHeap.Bytes(detector), 1, 1200);
    }

    private static void AssertWithinBudget(int[] samples)
    {
        Func<int, bool> add = IlCounter.Bind<Func<int, bool>>(Counter.New<RPeakDetector>(), nameof(RPeakDetector.Add));

        IlCost cost = Counter.Measure(samples.Length, i => add(samples[i]));

        Assert.True(cost is { Mean: > 0 and <= MeanInstructions, Worst: <= WorstInstructions }, cost.ToString());
    }

    /// <summary>Spikes as dense as candidates can be, of even, alternating and random heights; noise; and each with invalid samples.</summary>
    private static IEnumerable<TestEcg> HardSignals()
    {
        Random random = new(1);
        Func<int, double>[] heights = [_ => Sample.Max, beat => beat % 2 == 0 ? 30_000 : 9000, _ => Math.Pow(2, 5 + (10 * random.NextDouble()))];
        TestEcg[] valid =
        [
            .. from periodMs in new[] { 192, 196, 208, 272, 900 }
               from height in heights
               select TestEcg.Flat(20).Map((ms, _) => ms % periodMs == 0 ? height(ms / periodMs) : 0),
            TestEcg.Flat(60).Map((_, _) => random.Next(-Sample.Max, Sample.Max + 1)),
            TestEcg.At(220),
        ];
        return
            from ecg in valid
            from invalidEvery in new[] { int.MaxValue, 1, 2, 4, 17, 24 }
            select ecg.Map((ms, value) => ((ms / TestEcg.SampleMs) + 1) % invalidEvery == 0 ? Sample.Invalid : value);
    }
}
