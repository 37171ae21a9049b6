using PcgEdge.Analysis.Ecg;
using PcgEdge.Analysis.Scoring;
using PcgEdge.Core;
using PcgEdge.Emulator.Patients;
using PcgEdge.Recordings;

namespace PcgEdge.Analysis.Tests.Ecg;

public sealed class RPeaksTests
{
    private const int RateHz = 500;

    [Theory]
    [InlineData(128)]
    [InlineData(250)]
    [InlineData(360)]
    [InlineData(1000)]
    [InlineData(2000)]
    public void The_same_ecg_gives_the_same_peaks_at_any_rate_in_any_units_and_inverted(int rateHz)
    {
        SimulatedRecording truth = new SimulatedPatient { Rhythm = PatientRhythm.Irregular }.Record(20, 2000);
        float[] samples = truth.Recording.Ecg!.Resample(rateHz).ToArray();

        foreach ((float gain, float offset) in new[] { (1f, 0f), (-1e-6f, 0f), (5000f, 1e6f) })
        {
            AssertPeaks(truth.RPeaksS, 20, RPeaks.Find(Signal.FromSamples([.. samples.Select(value => (gain * value) + offset)], rateHz)));
        }
    }

    [Theory]
    [InlineData(360, 1)]
    [InlineData(2000, -1)]
    public void A_wide_complex_with_one_steep_flank_is_timed_at_its_top(int rateHz, int sign)
    {
        // A rounded top 80 ms into each beat, and a sheer fall 50 ms after it.
        static double Wave(double ms) => ms < 130 ? Math.Pow(Math.Sin(Math.PI * ms / 160), 0.7) : Math.Max(0, 0.66 * (1 - (ms - 130) / 8));
        Signal ecg = Signal.FromSamples([.. Enumerable.Range(0, 20 * rateHz).Select(i => (float)(sign * Wave((1000.0 * i / rateHz + 400) % 800)))], rateHz);
        double[] topsS = [.. Enumerable.Range(0, 25).Select(beat => 0.48 + 0.8 * beat)];

        Assert.Equal(0, Scorer.ScoreBeats(topsS, RPeaks.RunDetector(ecg).Select(peak => peak.TimeS), 0.03).Hit);
        AssertPeaks(topsS, 20, RPeaks.Find(ecg));
    }

    [Theory]
    [InlineData(35)]
    [InlineData(80)]
    [InlineData(120)]
    public void T_waves_taller_than_R_do_not_double_the_rate(int bpm)
    {
        SimulatedRecording truth = new SimulatedPatient { HeartRateBpm = bpm, Ecg = PatientEcg.TallT }.Record(20, RateHz);

        AssertPeaks(truth.RPeaksS, 20, RPeaks.Find(truth.Recording.Ecg!));
    }

    [Theory]
    [InlineData(160)]
    [InlineData(220)]
    public void Tall_T_waves_that_leave_no_quiet_between_fast_beats_cost_only_the_first_seconds(int bpm)
    {
        SimulatedRecording truth = new SimulatedPatient { HeartRateBpm = bpm, Ecg = PatientEcg.TallT }.Record(20, RateHz);
        IReadOnlyList<double> found = RPeaks.Find(truth.Recording.Ecg!);

        Assert.InRange(found[0], 0, 2.5);
        AssertPeaks([.. truth.RPeaksS.Where(timeS => timeS > found[0] - 0.1)], 20, found);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.5)]
    [InlineData(1)]
    [InlineData(2.4)]
    public void A_short_clip_gives_its_beats_or_says_that_it_has_none(double lengthS)
    {
        foreach (int bpm in new[] { 35, 75, 200 })
        {
            SimulatedRecording truth = new SimulatedPatient { HeartRateBpm = bpm }.Record(10, RateHz);
            for (double startS = 0; startS < 2; startS += 0.1)
            {
                double[] inside = [.. truth.RPeaksS.Select(timeS => timeS - startS)];
                IReadOnlyList<RPeak> peaks = RPeaks.Detect(truth.Recording.Ecg!.Slice(startS, startS + lengthS));

                if (peaks.Count == 0 && inside.Count(timeS => timeS > 0.1 && timeS < lengthS - 0.1) < 2)
                {
                    Assert.Contains("too short", Assert.Single(RPeaks.Warnings(peaks)), StringComparison.Ordinal);
                }
                else
                {
                    AssertPeaks(inside, lengthS, [.. peaks.Select(peak => peak.TimeS)]);
                }
            }
        }
    }

    [Fact]
    public void A_flat_line_hum_noise_or_nothing_but_invalid_samples_has_no_beats()
    {
        Random random = new(1);
        Func<double, double>[] signals =
        [
            _ => 0, _ => 1.65, _ => double.NaN, _ => random.NextDouble(), timeS => timeS < 7 ? 0 : 1,
            .. new[] { 1.2, 49.5, 49.8, 50, 50.1, 50.5, 59.5, 59.9, 60, 60.2, 60.5 }.Select(hz => (Func<double, double>)(timeS => Math.Sin(2 * Math.PI * hz * timeS))),
        ];

        Assert.All(signals, signal => Assert.Empty(RPeaks.Find(Signal.FromSamples([.. Enumerable.Range(0, 60 * RateHz).Select(i => (float)signal((double)i / RateHz))], RateHz))));
    }

    [Fact]
    public void Loud_noise_at_the_start_yields_no_beats_and_costs_none_after_it()
    {
        SimulatedRecording truth = new SimulatedPatient().Record(20, RateHz);
        Random random = new(1);
        float[] samples = [.. truth.Recording.Ecg!.ToArray().Select((value, i) => i < 3 * RateHz ? (40 * random.NextSingle()) - 20 : value)];

        AssertPeaks([.. truth.RPeaksS.Where(timeS => timeS > 3.2)], 20, RPeaks.Find(Signal.FromSamples(samples, RateHz)));
    }

    [Fact]
    public void A_wild_value_does_not_flatten_the_rest()
    {
        SimulatedRecording truth = new SimulatedPatient().Record(20, RateHz);
        float[] samples = truth.Recording.Ecg!.ToArray();
        samples[0] = 1e9f;

        AssertPeaks([.. truth.RPeaksS.Where(timeS => timeS > 2).Select(timeS => timeS - 2)], 18, [.. RPeaks.Find(Signal.FromSamples(samples, RateHz)).Select(timeS => timeS - 2).Where(timeS => timeS > 0)]);
    }

    [Fact]
    public void Only_a_noisy_ecg_draws_a_warning()
    {
        float[] clean = new SimulatedPatient().Record(20, RateHz).Recording.Ecg!.ToArray();
        Random random = new(1);
        float[] noisy = [.. clean.Select((value, i) => i / RateHz is >= 4 and < 16 ? value + (0.9f * (random.NextSingle() - 0.5f)) : value)];

        Assert.Empty(RPeaks.Warnings(RPeaks.Detect(Signal.FromSamples(clean, RateHz))));
        Assert.Contains("noisy", Assert.Single(RPeaks.Warnings(RPeaks.Detect(Signal.FromSamples(noisy, RateHz)))), StringComparison.Ordinal);
    }

    [Fact]
    public void Samples_for_the_core_span_its_range_and_mark_what_is_missing()
    {
        CoreSamples samples = new(Signal.FromSamples([10, 14, float.NaN, 12, float.PositiveInfinity, 11], 250), 250);
        int[] counts = new int[6];

        samples.Read(1, counts);

        Assert.Equal([26_000, Sample.Invalid, 0, Sample.Invalid, -13_000, Sample.Invalid], counts);
    }

    [FactNeeding(Needs.SharedData)]
    public void Half_an_hour_with_ventricular_bigeminy_matches_its_annotations()
    {
        IReadOnlyList<double> found = RPeaks.Find(RecordingReader.ReadEcg(Checkout.Sample("119.hea")).Ecg);

        Assert.InRange(Scorer.ScoreBeats(LabelFile.ReadBeats(Checkout.Sample("119.atr")), found, 0.03).F1, 99.5, 100);
    }

    [TheoryNeeding(Needs.SharedData)]
    [InlineData("a0002")]
    [InlineData("a0010")]
    public void Real_upright_and_inverted_ecgs_have_a_peak_at_each_labelled_S1(string record)
    {
        IEnumerable<double> s1S = LabelFile.ReadStates(Checkout.Sample(record + ".tsv")).Where(row => row.State == HeartState.S1).Select(row => row.StartS);

        Assert.InRange(Scorer.ScoreBeats(s1S, RPeaks.Find(RecordingReader.Read(Checkout.Sample(record + ".hea")).Ecg!), 0.1).F1, 97, 100);
    }

    [FactNeeding(Needs.SharedData)]
    public void A_real_channel_with_invalid_samples_and_no_complex_in_its_noise_has_no_reliable_peak() =>
        Assert.DoesNotContain(RPeaks.Detect(RecordingReader.Read(Checkout.Sample("a0305.hea")).Ecg!), peak => peak.IsReliable);

    /// <summary>Every peak found is true, and every true one that the edges leave whole is found.</summary>
    private static void AssertPeaks(IReadOnlyList<double> truthS, double lengthS, IReadOnlyList<double> foundS)
    {
        const double ToleranceS = 0.016, EdgeS = 0.1;
        bool IsWhole(double timeS) => timeS > EdgeS && timeS < lengthS - EdgeS;
        Assert.All(foundS, found => Assert.Contains(truthS, truth => Math.Abs(truth - found) <= (IsWhole(truth) ? ToleranceS : EdgeS)));
        Assert.All(truthS.Where(IsWhole), truth => Assert.Contains(foundS, found => Math.Abs(truth - found) <= ToleranceS));
    }
}
