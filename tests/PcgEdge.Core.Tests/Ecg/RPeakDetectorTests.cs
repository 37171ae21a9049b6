using PcgEdge.Emulator.Patients;

namespace PcgEdge.Core.Tests.Ecg;

public sealed class RPeakDetectorTests
{
    public static TheoryData<int> Rates => [35, 45, 60, 90, 130, 180, 220];

    [Theory]
    [MemberData(nameof(Rates))]
    public void Every_beat_is_found_in_every_rhythm_and_shape(int bpm)
    {
        IEnumerable<(PatientRhythm Rhythm, PatientEcg Shape)> kinds =
            from rhythm in Enum.GetValues<PatientRhythm>()
            from shape in new[] { PatientEcg.Normal, PatientEcg.Inverted, PatientEcg.TallT }
            where (bpm, rhythm, shape) != (220, PatientRhythm.Bigeminy, PatientEcg.TallT) // Each wide beat is then one with a T wave.
            select (rhythm, shape);

        // At high rates tall T waves leave no quiet between the beats, which then take two seconds to tell from noise.
        Assert.All(kinds, kind => TestEcg.Of(new SimulatedPatient { HeartRateBpm = bpm, Rhythm = kind.Rhythm, Ecg = kind.Shape })
            .AssertFound(kind.Shape == PatientEcg.TallT && bpm >= 130 ? 2200 : 0));
    }

    [Theory]
    [MemberData(nameof(Rates))]
    public void A_clean_ecg_is_reliable_and_prompt_from_its_second_beat(int bpm) =>
        Assert.All(TestEcg.At(bpm).Run().Skip(1), report => Assert.True(report is { IsReliable: true, DelayMs: <= 400 }, report.ToString()));

    [Theory]
    [InlineData(35, 360, 50)]
    [InlineData(60, 280, 40)]
    [InlineData(100, 220, 36)]
    public void T_waves_twice_as_tall_as_R_are_not_beats_wherever_the_recording_starts(int bpm, int afterMs, int sigmaMs)
    {
        TestEcg ecg = TestEcg.At(bpm, 12).WithWave(afterMs, sigmaMs, 2 * TestEcg.RCounts);
        for (int skip = 0; skip < 450; skip += 15)
        {
            new TestEcg(ecg.Samples[skip..], [.. ecg.PeaksMs.Select(ms => ms - (skip * TestEcg.SampleMs))]).AssertFound();
        }
    }

    [Fact]
    public void Tall_P_waves_are_not_beats() => TestEcg.At(55).WithWave(-240, 20, 0.4 * TestEcg.RCounts).AssertFound();

    [Fact]
    public void A_pause_is_not_filled_with_beats()
    {
        TestEcg ecg = TestEcg.At(60);
        int fromMs = ecg.PeaksMs[8] + 600, toMs = ecg.PeaksMs[12] - 400;
        Random random = new(1);
        TestEcg paused = ecg.Replace(fromMs, toMs, () => ecg.Samples[fromMs / TestEcg.SampleMs] + random.Next(-12, 13));

        paused.WithoutPeaks(fromMs, toMs).AssertFound();
    }

    [Fact]
    public void Offset_and_polarity_change_nothing()
    {
        TestEcg ecg = TestEcg.At(80);

        Assert.Equal(ecg.Run(), ecg.Map((_, value) => 30_000 - value).Run());
    }

    [Theory]
    [InlineData(0.015)]
    [InlineData(0.1)]
    [InlineData(30)]
    public void Any_gain_will_do_from_a_dozen_counts_to_full_scale(double gain)
    {
        TestEcg ecg = TestEcg.At(80).Map((_, value) => 2048 + (gain * value));

        ecg.AssertFound();
        Assert.All(ecg.Run().Skip(1), report => Assert.True(report.IsReliable));
    }

    [Theory]
    [InlineData(49.5)]
    [InlineData(50)]
    [InlineData(60)]
    [InlineData(60.5)]
    public void Hum_five_times_the_R_wave_does_not_disturb_it(double hz)
    {
        TestEcg ecg = TestEcg.At(80).WithHum(hz, 5 * TestEcg.RCounts).WithHum(2 * hz, TestEcg.RCounts);

        ecg.AssertFound();
        Assert.All(ecg.Run().Skip(1), report => Assert.True(report.IsReliable));
    }

    [Theory]
    [InlineData(4, 0)]
    [InlineData(24, 0)]
    [InlineData(300, 1000)]
    [InlineData(5100, 5400)]
    public void A_step_of_forty_R_waves_costs_no_beat_for_long(int stepMs, int fromMs) =>
        TestEcg.At(80).Map((ms, value) => ms < stepMs ? value - 16_000 : value + 16_000).AssertFound(fromMs);

    [Theory]
    [MemberData(nameof(Rates))]
    public void After_full_scale_noise_it_locks_again_within_half_a_second(int bpm)
    {
        foreach (int startMs in new[] { 0, 6000 })
        {
            Random random = new(bpm);
            TestEcg.At(bpm).Replace(startMs, startMs + 3000, () => random.Next(-Sample.Max, Sample.Max)).AssertFound(startMs + 3500);
        }
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(10)]
    public void After_a_sudden_change_of_gain_it_locks_again_within_three_beats(double gain)
    {
        TestEcg ecg = TestEcg.At(70);

        ecg.Map((ms, value) => ms < 8000 ? value : gain * value).AssertFound(ecg.PeaksMs.Where(ms => ms > 8000).ElementAt(2) + 100);
    }

    [Fact]
    public void Scattered_invalid_samples_are_bridged() =>
        TestEcg.At(80).Map((ms, value) => ms % 124 == 0 ? Sample.Invalid : 20_000 + value).AssertFound();

    [Fact]
    public void A_lead_that_comes_off_is_unreliable_at_once_and_leaves_no_false_beat()
    {
        TestEcg ecg = TestEcg.At(80).Map((ms, value) => ms < 6000 ? value : ms < 9000 ? Sample.Invalid : value + 10_000).WithoutPeaks(6000, 9000);
        bool[] reliable = ecg.Reliability();

        ecg.AssertFound();
        Assert.True(reliable[5996 / 4] && reliable[11_500 / 4]);
        Assert.DoesNotContain(true, reliable[(6080 / 4)..(9000 / 4)]);
    }

    [Theory]
    [InlineData(0, 2000)]
    [InlineData(3 * TestEcg.RCounts, 1000)]
    public void Reliability_ends_soon_after_the_ecg_goes_flat_or_drowns(int noiseCounts, int withinMs)
    {
        Random random = new(2);
        bool[] reliable = TestEcg.At(80).Replace(8000, 20_000, () => random.Next(-noiseCounts, noiseCounts)).Reliability();

        Assert.True(reliable[7996 / 4]);
        Assert.DoesNotContain(true, reliable[((8000 + withinMs) / 4)..]);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(30)]
    [InlineData(Sample.Max)]
    public void Noise_is_hardly_ever_reliable(int counts)
    {
        Random random = new(counts);

        Assert.InRange(TestEcg.Flat(600).Map((_, _) => random.Next(-counts, counts + 1)).Reliability().Average(reliable => reliable ? 1 : 0), 0, 0.005);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(49.7)]
    [InlineData(50)]
    [InlineData(59.6)]
    [InlineData(60)]
    public void Neither_hum_nor_a_flat_line_is_ever_reliable(double hz)
    {
        foreach (int counts in new[] { 3, 2000, 30_000 })
        {
            Assert.DoesNotContain(true, TestEcg.Flat(30).Map((_, _) => 2048).WithHum(hz, counts).Reliability());
        }
    }

    [Fact]
    public void The_last_beat_is_drained_whichever_sample_ends_the_stream()
    {
        TestEcg ecg = TestEcg.At(70, 6);
        for (int afterMs = 100; afterMs < 700; afterMs += TestEcg.SampleMs)
        {
            (ecg with { Samples = ecg.Samples[..((ecg.PeaksMs[4] + afterMs) / TestEcg.SampleMs)] }).AssertFound();
        }
    }

    [Fact]
    public void A_reset_detector_is_as_new_whatever_it_was_doing()
    {
        TestEcg ecg = TestEcg.At(70, 6), before = TestEcg.At(150, 3).Map((ms, value) => ms is > 2000 and < 2100 ? Sample.Invalid : 9 * value);
        List<Report> expected = ecg.Run();
        RPeakDetector detector = new();
        for (int length = 400; length < 600; length++)
        {
            Array.ForEach(before.Samples[..length], sample => detector.Add(sample));
            detector.Reset();

            Assert.Equal(expected, ecg.Run(detector));
            detector.Reset();
        }
    }

    [Theory]
    [InlineData(int.MaxValue - 10_239)]
    [InlineData(-10_240)]
    public void The_clock_wraps_without_a_trace(int startMs)
    {
        TestEcg ecg = TestEcg.Of(new SimulatedPatient { Rhythm = PatientRhythm.Irregular, EcgNoise = 0.15 });
        RPeakDetector detector = new();
        detector.Reset(startMs);

        Assert.Equal(ecg.Run().Select(report => (report.PeakMs, report.IsReliable)), ecg.Run(detector).Select(report => (report.PeakMs - startMs, report.IsReliable)));
    }

    [Fact]
    public void After_a_week_without_a_beat_the_next_beats_are_found()
    {
        const int WeekSamples = 7 * 24 * 3600 * RPeakDetector.RateHz;
        TestEcg ecg = TestEcg.At(70);
        RPeakDetector detector = new();
        Array.ForEach(ecg.Samples, sample => detector.Add(sample));
        for (int i = 0; i < WeekSamples; i++)
        {
            detector.Add(Sample.Invalid);
        }

        Assert.Equal(ecg.Run().Select(report => report.PeakMs), ecg.Run(detector).Select(report => report.PeakMs - ecg.LengthMs - (WeekSamples * TestEcg.SampleMs)));
    }
}
