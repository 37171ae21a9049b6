using PcgEdge.Analysis.Scoring;
using PcgEdge.Emulator.Patients;
using PcgEdge.Recordings;

namespace PcgEdge.Analysis.Tests.Signals;

/// <summary>Awkward signals. Every method gives the right answer or says that it has none.</summary>
public sealed class EveryMethodTests
{
    private const double RateHz = 2000;

    private static readonly Dictionary<string, ISegmenter> ByName = Methods.Names.ToDictionary(name => name, name => Methods.Create(name));
    private static readonly SimulatedPatient Patient = new() { Ecg = PatientEcg.None };

    public static TheoryData<string> Every => [.. Methods.Names];

    public static TheoryData<string, double> EveryClip => EveryWith(0, 0.5, 1, 2.4);

    public static TheoryData<string, double> EveryRate => EveryWith(35, 48, 75, 120, 170, 220);

    public static TheoryData<string, double> Fastest => EveryWith(200, 220);

    public static TheoryData<string, double> EveryMains => EveryWith(50, 60);

    public static TheoryData<string, double> SlowAndFast => EveryWith(70, 130);

    [Theory]
    [MemberData(nameof(EveryClip))]
    public void A_short_clip(string method, double durationS)
    {
        SimulatedRecording whole = (Patient with { HeartRateBpm = 100 }).Record(5);
        Segmentation result = ByName[method].Segment(whole.Recording.Slice(0, durationS));

        if (durationS <= 1 || result.Quality == SignalQuality.Unusable)
        {
            AssertNone(result);
            Assert.Equal(QualityReason.TooShort, result.QualityReason);
        }
        else
        {
            AssertRight(whole with { Labels = [.. whole.Labels.Where(row => row.StartS < durationS)] }, 100, result, leastFound: 60);
        }
    }

    [Theory]
    [MemberData(nameof(Every))]
    public void A_flat_line_at_any_level(string method)
    {
        foreach (float level in new[] { 0, 2048, float.NaN })
        {
            AssertNone(ByName[method].Segment(Made(_ => level)));
        }
    }

    [Theory]
    [MemberData(nameof(EveryMains))]
    public void Only_hum(string method, double mainsHz)
    {
        Random random = new(1);
        double turn = 2 * Math.PI * (mainsHz + 0.1);

        AssertNone(ByName[method].Segment(Made(timeS => 0.4 * Math.Sin(turn * timeS) + 0.1 * Math.Sin(3 * turn * timeS) + 0.002 * (random.NextDouble() - 0.5))));
    }

    [Theory]
    [MemberData(nameof(SlowAndFast))]
    public void Three_seconds_of_full_scale_noise_and_then_a_clean_heart(string method, double bpm)
    {
        SimulatedRecording truth = (Patient with { HeartRateBpm = bpm }).Record(15);
        Random random = new(2);
        float[] samples = [.. truth.Recording.Pcg.ToArray().Select((sample, i) => i < 3 * RateHz ? 2 * random.NextSingle() - 1 : sample)];

        AssertRightOrNone(truth, bpm, ByName[method].Segment(new Recording("noisy", Signal.FromSamples(samples, RateHz))), leastFound: 55);
    }

    [Theory]
    [MemberData(nameof(EveryRate))]
    public void No_rate_is_halved_or_doubled(string method, double bpm) => AssertRightOrNone(method, Patient with { HeartRateBpm = bpm });

    [Theory]
    [MemberData(nameof(Fastest))]
    public void A_faint_S2_close_behind_S1_neither_halves_the_rate_nor_swaps_the_names(string method, double bpm)
    {
        double cycleS = 60 / bpm;
        Random random = new(4);
        static double Burst(double timeS, double widthS, double hz) => Math.Exp(-timeS * timeS / (2 * widthS * widthS)) * Math.Sin(Math.Tau * hz * timeS);
        double FromS1(double timeS) => (timeS % cycleS) - 0.07;

        Segmentation result = ByName[method].Segment(Made(timeS =>
            Burst(FromS1(timeS), 0.018, 70) + 0.5 * Burst(FromS1(timeS) - 0.45 * cycleS, 0.013, 120) + 0.03 * (random.NextDouble() - 0.5)));

        if (result.HeartRateBpm is { } rate)
        {
            Assert.InRange(rate / bpm, 0.9, 1.1);
            Assert.InRange(result.Sounds.Average(sound => Math.Abs(FromS1(sound.CentreS)) < 0.06 == (sound.Kind == SoundKind.S1) ? 1 : 0), 0.8, 1);
        }
        else
        {
            Assert.NotEqual(SignalQuality.Good, result.Quality);
            Assert.NotEqual("neural", method);
        }
    }

    [Theory]
    [MemberData(nameof(SlowAndFast))]
    public void S2_twice_as_loud_as_S1(string method, double bpm) => AssertRightOrNone(method, Patient with { HeartRateBpm = bpm, S2Loudness = 2 });

    [Theory]
    [MemberData(nameof(Every))]
    public void T_waves_taller_than_R(string method) => AssertRightOrNone(method, Patient with { Ecg = PatientEcg.TallT });

    [Theory]
    [InlineData("device")]
    [InlineData("rts")]
    [InlineData("neural")]
    public void The_same_ECG_at_any_rate_and_inverted(string method)
    {
        SimulatedRecording truth = new SimulatedPatient().Record(12);
        Signal ecg = truth.Recording.Ecg!, inverted = Signal.FromSamples([.. ecg.ToArray().Select(sample => -sample)], ecg.RateHz);
        Segmentation first = ByName[method].Segment(truth.Recording);
        AssertRight(truth, 80, first);
        Assert.InRange(first.RPeaksS.Count, truth.RPeaksS.Count - 2, truth.RPeaksS.Count);

        foreach (Signal other in new[] { ecg.Resample(250), ecg.Resample(360), ecg.Resample(1000), inverted })
        {
            Segmentation result = ByName[method].Segment(truth.Recording with { Ecg = other });
            Assert.Equal(first.RPeaksS, result.RPeaksS, (a, b) => Math.Abs(a - b) <= 0.008);
            Assert.Equal(first.Sounds, result.Sounds, (a, b) => a.Kind == b.Kind && Math.Abs(a.CentreS - b.CentreS) <= 0.02);
        }
    }

    [Theory]
    [InlineData("device")]
    [InlineData("rts")]
    [InlineData("neural")]
    public void An_ECG_of_only_noise_gives_a_warning_and_no_R_peaks(string method)
    {
        SimulatedRecording truth = Patient.Record(10);
        Random random = new(3);

        Segmentation result = ByName[method].Segment(truth.Recording with { Ecg = Made(_ => random.NextDouble() - random.NextDouble()).Pcg });

        AssertRight(truth, 80, result);
        Assert.Empty(result.RPeaksS);
        Assert.Contains(result.Warnings, warning => warning.Contains("ECG", StringComparison.Ordinal));
    }

    private static TheoryData<string, double> EveryWith(params double[] values)
    {
        TheoryData<string, double> cases = [];
        foreach (string method in Methods.Names)
        {
            Array.ForEach(values, value => cases.Add(method, value));
        }

        return cases;
    }

    private static Recording Made(Func<double, double> atTime) =>
        new("made", Signal.FromSamples([.. Enumerable.Range(0, (int)(10 * RateHz)).Select(i => (float)atTime(i / RateHz))], RateHz));

    private static void AssertRightOrNone(string method, SimulatedPatient patient)
    {
        SimulatedRecording truth = patient.Record(Math.Max(10, 10 * 60 / patient.HeartRateBpm));
        AssertRightOrNone(truth, patient.HeartRateBpm, ByName[method].Segment(truth.Recording));
    }

    // Our own two methods are made for all of these hearts, so from them having no answer is a failure too.
    private static void AssertRightOrNone(SimulatedRecording truth, double bpm, Segmentation result, double leastFound = 75)
    {
        if (result.Quality == SignalQuality.Unusable && result.Method is not ("device" or "neural"))
        {
            AssertNone(result);
        }
        else if (result.QualityReason == QualityReason.Disputed)
        {
            Assert.Equal((SignalQuality.Poor, null), (result.Quality, result.HeartRateBpm));
            Assert.Contains(QualityAdvice.For(QualityReason.Disputed), result.Warnings);
        }
        else
        {
            AssertRight(truth, bpm, result, leastFound);
        }
    }

    private static void AssertRight(SimulatedRecording truth, double bpm, Segmentation result, double leastFound = 75)
    {
        Tally sounds = Scorer.Score(truth.Labels, result).Sounds;
        bool right = Math.Abs((result.HeartRateBpm ?? 0) / bpm - 1) <= 0.05 && sounds.Precision >= 90 && sounds.Sensitivity >= leastFound
            && Scorer.ScoreBeats(truth.RPeaksS, result.RPeaksS, 0.05).False == 0;
        Assert.True(right, $"{result.Quality} ({result.QualityReason}) at {result.HeartRateBpm:F1} bpm: {sounds.Hit} right, {sounds.Missed} missed, {sounds.False} false");
    }

    private static void AssertNone(Segmentation result)
    {
        Assert.Equal((SignalQuality.Unusable, null), (result.Quality, result.HeartRateBpm));
        Assert.Empty(result.Sounds);
        Assert.Contains(QualityAdvice.For(result.QualityReason), result.Warnings);
        Assert.All(result.ToIntervals(), row => Assert.Equal(HeartState.Unknown, row.State));
    }
}
