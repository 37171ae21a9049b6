using PcgEdge.Analysis.Rts;
using PcgEdge.Emulator.Patients;
using PcgEdge.Recordings;

namespace PcgEdge.Analysis.Tests.Published;

public class RtsTests
{
    private static readonly SimulatedRecording Adult = new SimulatedPatient { HeartRateBpm = 65, Noise = 0.02 }.Record(14);

    [Fact]
    public void The_statistic_is_the_share_of_states_outside_the_radius()
    {
        Random random = new(1);
        float[] samples = [.. Enumerable.Range(0, 200).Select(_ => random.NextSingle() - 0.5f)];
        double Distance(int centre) => Math.Sqrt(new[] { -4, 0, 4 }.Sum(offset => Math.Pow(samples.ElementAtOrDefault(centre + offset), 2)));
        RecurrenceStatistic statistic = new(samples, 1000, new Embedding(3, 4), window: 21, hop: 5);
        float[] curve = new float[statistic.Frames - 2];

        statistic.Evaluate(2, 0.45, curve);
        float[] radii = statistic.RadiiAt(0.5);

        Assert.All(curve, (value, i) => Assert.Equal(Enumerable.Range(5 * (i + 2) - 10, 21).Count(n => Distance(n) > 0.45) / 21f, value));
        Assert.Equal(Enumerable.Range(40, 21).Select(Distance).Order().ElementAt(10), radii[10], 1e-6);
    }

    [Fact]
    public void A_tone_unfolds_in_two_dimensions_a_quarter_period_apart()
    {
        Random random = new(1);
        float[] Tone(double noise) => [.. Enumerable.Range(0, 20_000).Select(n => (float)(Math.Sin(2 * Math.PI * n / 40.37) + noise * (random.NextDouble() - 0.5)))];

        Assert.InRange(Embedding.Estimate(Tone(1), 30).Lag, 9, 11);
        Assert.Equal(2, Embedding.Estimate(Tone(0), 30).Dimension);
        Assert.InRange(Embedding.Estimate(Tone(20), 30).Dimension, 3, 10);
    }

    [Fact]
    public void An_estimated_embedding_is_used_and_reported()
    {
        Segmentation result = Trial.Run("rts", Adult.Recording, "embedding=estimate");

        Assert.Matches(@"dimension \d+ and a lag of [\d.]+ ms", Assert.Single(result.Warnings));
        Assert.NotEqual(Trial.Run("rts", Adult.Recording).Curves[0].Values, result.Curves[0].Values);
        Assert.Equal(100, Trial.F1(Adult, result));
    }

    [Fact]
    public void Each_S2_says_which_path_gave_it()
    {
        StateInterval erased = Adult.Labels.Where(row => row.State == HeartState.S2).ElementAt(5);
        Recording recording = Trial.Change(Adult.Recording, (timeS, sample) => timeS > erased.StartS - 0.19 && timeS < erased.EndS + 0.3 ? 0 : sample);
        IEnumerable<HeartSound> Seconds(string settings) => Trial.Run("rts", recording, "cancel-hum=off " + settings).Sounds.Where(sound => sound.Kind == SoundKind.S2);

        HeartSound assumed = Assert.Single(Seconds(""), sound => sound.Path != "rts");
        Assert.Equal(("average", true), (assumed.Path, assumed.Assumed));
        Assert.InRange(assumed.CentreS, erased.StartS, erased.EndS);
        Assert.DoesNotContain(Seconds("assume=off"), sound => sound.Assumed);
    }

    [Theory]
    [InlineData("s2-shortest-ms=100 lobe=0.5 fall=0.2")]
    [InlineData("s2-longest-ms=100 window-ms=90")]
    public void An_S2_that_fails_a_check_is_found_by_the_wavelet_envelope(string strictCheck)
    {
        Segmentation result = Trial.Run("rts", Adult.Recording, strictCheck);

        Assert.All(result.Sounds.Where(sound => sound.Kind == SoundKind.S2), sound => Assert.Equal(("wavelet", false), (sound.Path, sound.Assumed)));
        Assert.Equal(100, Trial.F1(Adult, result));
    }

    [Fact]
    public void The_three_measured_boundaries_are_put_late_and_the_start_of_S1_is_not()
    {
        IReadOnlyList<HeartSound> lobes = Trial.Run("rts", Adult.Recording, "late-ms=0").Sounds;

        Assert.All(Trial.Run("rts", Adult.Recording, "late-ms=20").Sounds.SkipLast(1), (sound, i) =>
        {
            Assert.Equal(lobes[i].StartS + (sound.Kind == SoundKind.S1 ? 0 : 0.02), sound.StartS, 1e-9);
            Assert.Equal(lobes[i].EndS + 0.02, sound.EndS, 1e-9);
        });
    }

    [Fact]
    public void A_short_lobe_of_the_wavelet_envelope_is_widened_about_its_middle()
    {
        HeartSound Second(int leastMs) => Trial.Run("rts", Adult.Recording, $"scale=none s2-longest-ms=100 window-ms=90 fallback-least-ms={leastMs}").Sounds[5];
        (HeartSound narrow, HeartSound wide) = (Second(0), Second(140));

        Assert.Equal("wavelet", wide.Path);
        Assert.InRange(narrow.EndS - narrow.StartS, 0.02, 0.12);
        Assert.Equal(0.14, wide.EndS - wide.StartS, 1e-9);
        Assert.Equal(narrow.CentreS, wide.CentreS, 1e-9);
    }

    [Theory]
    [InlineData(0.3, 0.4, true)]
    [InlineData(0.3, 0.33, false)]
    [InlineData(0.3, 0.55, false)]
    [InlineData(0.26, 0.36, false)]
    [InlineData(0.41, 0.5, false)]
    public void The_checks_on_S2_scale_with_the_beat(double startS, double endS, bool allowed)
    {
        BeatLimits limits = new(new MethodSettings(), paper: true);

        Assert.Equal(allowed, limits.AllowSecond(new Beat(0, 1, 1), startS, endS));
        Assert.Equal(allowed, limits.AllowSecond(new Beat(0, 0.5, 0.6), 0.6 * startS, 0.6 * endS));
    }

    [Fact]
    public void A_murmur_cut_by_the_window_is_removed_and_a_lone_lobe_is_not()
    {
        float[] withMurmur = [1, 0.9f, 0.4f, 0.1f, 0.3f, 0.8f, 0.3f, 0];
        float[] lone = [1, 0.9f, 0.4f, 0.1f, 0, 0];

        WindowLobes.RemoveMurmur(withMurmur, atStart: true, 0.8);
        WindowLobes.RemoveMurmur(lone, atStart: true, 0.8);

        Assert.Equal([new LobeSpan(4, 5, 7)], WindowLobes.Find(withMurmur, 0.5, 0.2));
        Assert.Equal([new LobeSpan(0, 0, 3)], WindowLobes.Find(lone, 0.5, 0.2));
    }

    [Fact]
    public void The_published_limits_suit_an_adult_and_miss_an_infant()
    {
        SimulatedRecording infant = new SimulatedPatient { HeartRateBpm = 160 }.Record(10);

        Assert.InRange(Trial.F1("rts", Adult, "paper=on"), 95, 100);
        Assert.InRange(Trial.F1("rts", infant, "paper=on"), 0, 60);
        Assert.InRange(Trial.F1("rts", infant), 95, 100);
    }

    [Fact]
    public void The_device_anchors_the_beats_wherever_there_is_no_ECG()
    {
        Segmentation leadOff = Trial.Run("rts", Adult.Recording with { Ecg = Trial.Change(Adult.Recording.Ecg!, (timeS, sample) => timeS > 7 ? float.NaN : sample) });
        Segmentation none = Trial.Run("rts", Adult.Recording with { Ecg = null });

        Assert.InRange(leadOff.RPeaksS[^1], 5, 7);
        Assert.Empty(none.RPeaksS);
        Assert.All([leadOff, none], (Segmentation result) => Assert.InRange(Trial.F1(Adult, result), 92, 100));
    }
}
