using PcgEdge.Analysis.Windows;
using PcgEdge.Recordings;

namespace PcgEdge.Analysis.Tests.Windows;

public sealed class WindowedSegmenterTests
{
    private const double RateHz = 10;

    [Fact]
    public void A_short_recording_goes_straight_through()
    {
        Metronome inner = new(0.8);
        new WindowedSegmenter(inner).Segment(Clock(WindowedSegmenter.LongestWholeS));

        Assert.Equal([WindowedSegmenter.LongestWholeS], inner.LengthsS);
    }

    // A cycle of 1 s puts an S1 and an R peak right on every edge, where neighbouring windows see them on different sides.
    [Theory]
    [InlineData(90.1, 0.8)]
    [InlineData(600, 1)]
    [InlineData(1234.5, 0.37)]
    [InlineData(431, 1.7)]
    public void No_sound_or_R_peak_is_lost_or_doubled_at_a_seam(double durationS, double cycleS)
    {
        Metronome inner = new(cycleS);
        Segmentation whole = new Metronome(cycleS).Segment(Clock(durationS)), stitched = new WindowedSegmenter(inner).Segment(Clock(durationS));

        Assert.Equal(whole.Sounds, stitched.Sounds, (a, b) => a.Kind == b.Kind && Math.Abs(a.CentreS - b.CentreS) < 0.03);
        Assert.Equal(whole.RPeaksS, stitched.RPeaksS, (a, b) => Math.Abs(a - b) < 0.03);
        Assert.All(stitched.Sounds, sound => Assert.Equal(sound.StartS - 0.02, sound.Original!.StartS, 1e-9));
        Assert.Equal(60 / cycleS, stitched.HeartRateBpm!.Value, 0.1);
        Assert.Equal([new QualityStretch(0, durationS, SignalQuality.Good, QualityReason.None)], stitched.Stretches);
        Assert.Equal(whole.Curves[0].Values, stitched.Curves[0].Values);
        Assert.InRange(inner.LengthsS.Max(), 45, 73);
        Assert.InRange(inner.LengthsS.Sum(), durationS, 1.25 * durationS);
    }

    [Fact]
    public void Sounds_never_overlap_where_windows_disagree()
    {
        Segmentation stitched = new WindowedSegmenter(new Metronome(0.37) { JitterS = 0.04 }).Segment(Clock(1000));

        Assert.All(stitched.Sounds.Zip(stitched.Sounds.Skip(1)), pair => Assert.True(pair.First.EndS <= pair.Second.StartS));
    }

    [Theory]
    [InlineData(110, SignalQuality.Good)]
    [InlineData(470, SignalQuality.Poor)]
    [InlineData(600, SignalQuality.Unusable)]
    public void The_whole_is_judged_by_its_windows(double humUntilS, SignalQuality expected)
    {
        Recording recording = Clock(600) with { Warnings = ["Cut short."] };
        Segmentation result = new WindowedSegmenter(new Metronome(0.8) { HumUntilS = humUntilS }).Segment(recording);

        Assert.Equal(expected, result.Quality);
        Assert.Equal(expected == SignalQuality.Good ? ["Cut short."] : ["Cut short.", QualityAdvice.For(QualityReason.Hum)], result.Warnings);
        Assert.Equal(new QualityStretch(0, Math.Ceiling(humUntilS / 60) * 60, SignalQuality.Unusable, QualityReason.Hum), result.Stretches[0]);
        Assert.DoesNotContain(result.Sounds, sound => sound.CentreS < result.Stretches[0].EndS);
        Assert.Equal(expected == SignalQuality.Unusable, result.HeartRateBpm is null);
    }

    [Fact]
    public void A_rate_that_every_window_withholds_stays_withheld()
    {
        Segmentation result = new WindowedSegmenter(new Metronome(0.8) { Disputed = true }).Segment(Clock(200));

        Assert.Equal((SignalQuality.Poor, QualityReason.Disputed, null), (result.Quality, result.QualityReason, result.HeartRateBpm));
        Assert.NotEmpty(result.Sounds);
    }

    [Fact]
    public void A_days_curve_is_bounded_and_keeps_its_peaks_in_place()
    {
        Curve piece = new("envelope", 0, 200, [.. Enumerable.Range(0, 2000).Select(i => i == 1001 ? 9f : 1)]);
        LongCurve day = new(piece, 86_400);
        day.Add(piece, 50_000, 50_002, 50_008);
        Curve whole = day.Whole;

        Assert.InRange(whole.Values.Count, LongCurve.MostValues / 2, LongCurve.MostValues);
        Assert.Equal(50_005.005, whole.StartS + Array.IndexOf((float[])whole.Values, 9f) / whole.RateHz, 1 / whole.RateHz);
        Assert.Equal(6, whole.Values.Count(float.IsFinite) / whole.RateHz, 0.2);
    }

    /// <summary>Each sample is its own time, so that a method can tell where its window lies.</summary>
    private static Recording Clock(double durationS) =>
        new("clock", Signal.FromSamples([.. Enumerable.Range(0, (int)Math.Round(durationS * RateHz)).Select(i => (float)(i / RateHz))], RateHz));

    /// <summary>Finds a steady beat, but nothing in the first and last second of a window, and early and late in turn.</summary>
    private sealed class Metronome(double cycleS) : ISegmenter
    {
        public string Name => "metronome";

        public double JitterS { get; init; } = 0.01;

        public double HumUntilS { get; init; }

        public bool Disputed { get; init; }

        public List<double> LengthsS { get; } = [];

        public Segmentation Segment(Recording recording)
        {
            LengthsS.Add(recording.DurationS);
            float[] clock = recording.Pcg.ToArray();
            double shiftS = (LengthsS.Count % 2 == 0 ? JitterS : -JitterS) - clock[0];
            double[] beatsS = [.. Enumerable.Range(0, 4000).Select(i => i * cycleS).Where(timeS => timeS > clock[0] + 1.05 && timeS < clock[^1] - 1).Select(timeS => timeS + shiftS)];
            Segmentation result = Segmentation.FromSounds(recording, Name, [.. beatsS.SelectMany(timeS => new[] { Sound(SoundKind.S1, timeS), Sound(SoundKind.S2, timeS + 0.35 * cycleS) })]);
            result = result with { RPeaksS = beatsS, Curves = [new Curve("clock", 0, RateHz, clock)] };
            return clock[0] < HumUntilS ? result.Downgrade(SignalQuality.Unusable, QualityReason.Hum)
                : Disputed ? result.Downgrade(SignalQuality.Poor, QualityReason.Disputed) with { HeartRateBpm = null }
                : result;
        }

        private static HeartSound Sound(SoundKind kind, double centreS) =>
            new(kind, centreS - 0.05, centreS + 0.05, 1) { Original = new(kind, centreS - 0.07, centreS + 0.05, 1) };
    }
}
