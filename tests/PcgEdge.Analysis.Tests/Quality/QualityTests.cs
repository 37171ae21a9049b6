using System.Diagnostics;
using PcgEdge.Analysis.Quality;
using PcgEdge.Analysis.Tests.Published;
using PcgEdge.Emulator.Patients;
using PcgEdge.Recordings;

namespace PcgEdge.Analysis.Tests.Quality;

/// <summary>Each fault gets the verdict and the reason that a health worker can act on.</summary>
public sealed class QualityTests
{
    private static readonly ISegmenter Method = Methods.Create();
    private static readonly Recording Heart = new SimulatedPatient { Ecg = PatientEcg.None }.Record(16).Recording;

    private readonly Random _random = new(1);

    [Fact]
    public void A_clean_heart_is_good_throughout()
    {
        Segmentation result = Method.Segment(Heart);

        Assert.Equal((SignalQuality.Good, QualityReason.None), (result.Quality, result.QualityReason));
        Assert.Equal([new QualityStretch(0, 16, SignalQuality.Good, QualityReason.None)], result.Stretches);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void Hiss_is_no_contact() => AssertFault(SignalQuality.Unusable, QualityReason.NoContact, (_, _) => 0.01 * Hiss());

    [Fact]
    public void Hum_is_named() => AssertFault(SignalQuality.Unusable, QualityReason.Hum, (timeS, _) => 0.5 * Math.Sin(Math.Tau * 60 * timeS) + 0.01 * Hiss());

    [Fact]
    public void Rubbing_is_noise() =>
        AssertFault(SignalQuality.Unusable, QualityReason.Noise, (timeS, _) => Hiss() * Math.Pow(Math.Sin(2.3 * timeS) * Math.Sin(5.1 * timeS), 4));

    [Fact]
    public void Flat_tops_are_clipping() => AssertFault(SignalQuality.Poor, QualityReason.Clipping, (_, sample) => Math.Clamp(25 * sample, -1, 1));

    [Fact]
    public void A_few_steps_of_the_converter_are_too_quiet() =>
        AssertFault(SignalQuality.Unusable, QualityReason.TooQuiet, (_, sample) => Math.Round(2048 + 0.2 * sample + 3 * Hiss()));

    [Fact]
    public void Three_seconds_are_too_short()
    {
        Segmentation result = Method.Segment(Heart.Slice(0, 3));

        Assert.Equal((SignalQuality.Poor, QualityReason.TooShort), (result.Quality, result.QualityReason));
    }

    [Theory]
    [InlineData(0.002, QualityReason.NoContact)]
    [InlineData(1.5, QualityReason.Noise)]
    [InlineData(double.NaN, QualityReason.Gap)]
    public void A_stretch_with_no_heart_is_state_0_and_the_rest_is_kept(double level, QualityReason reason)
    {
        Segmentation result = Method.Segment(Trial.Change(Heart, (timeS, sample) => timeS is >= 6 and < 10 ? level * Hiss() : sample));

        QualityStretch middle = result.Stretches.Single(stretch => stretch.StartS <= 8 && stretch.EndS > 8);
        Assert.Equal((SignalQuality.Unusable, reason), (middle.Quality, middle.Reason));
        Assert.Equal(HeartState.Unknown, Assert.Single(result.ToIntervals(), row => row.EndS > 6.5 && row.StartS < 9.5).State);
        Assert.InRange(result.Sounds.Count, 29, 35);
        Assert.InRange(result.HeartRateBpm!.Value, 78, 82);
        Assert.Contains(result.Warnings, warning => warning.StartsWith("Part of the recording was left out", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(1000, 0.004)]
    [InlineData(440, 0.1)]
    [InlineData(80, 0.2)]
    public void Ticks_and_beeps_at_a_heart_rate_are_not_good(double hz, double lengthS)
    {
        Recording made = Trial.Change(Heart, (timeS, _) => (timeS % 0.8 < lengthS ? 0.5 * Math.Cos(Math.Tau * hz * timeS) : 0) + 0.002 * Hiss());

        Assert.NotEqual(SignalQuality.Good, Method.Segment(made).Quality);
    }

    [FactNeeding("espeak-ng")]
    public void Speech_gets_no_answer_from_any_host_method()
    {
        using TempFolder folder = new();
        string path = folder.File("speech.wav");
        using (Process speaker = Process.Start("espeak-ng", ["-v", "en-gb", "-w", path, "Sit still and breathe slowly while I listen. The next child is waiting outside with her mother, and it is getting late."]))
        {
            speaker.WaitForExit();
        }

        Recording speech = RecordingReader.Read(path);

        Assert.All(Methods.Names.Except(["device"]), name => Assert.Equal(SignalQuality.Unusable, Methods.Create(name).Segment(speech).Quality));
    }

    [Fact]
    public void The_live_verdict_is_about_the_latest_seconds()
    {
        Signal lifted = Trial.Change(Heart.Pcg, (timeS, sample) => timeS < 8 ? sample : 0.002 * Hiss());
        LiveQuality before = LiveQuality.Of(lifted.Slice(0, 8));

        Assert.Equal(SignalQuality.Good, before.Quality);
        Assert.InRange(before.HeartRateBpm!.Value, 77, 83);
        Assert.Equal(new LiveQuality(SignalQuality.Unusable, QualityReason.NoContact, null), LiveQuality.Of(lifted.Slice(0, 11)));
        Assert.Equal(QualityReason.TooShort, LiveQuality.Of(lifted.Slice(0, 2)).Reason);
    }

    private static void AssertFault(SignalQuality quality, QualityReason reason, Func<double, float, double> change)
    {
        Segmentation result = Method.Segment(Trial.Change(Heart, change));

        Assert.Equal((quality, reason), (result.Quality, result.QualityReason));
        Assert.Contains(QualityAdvice.For(reason), result.Warnings);
        Assert.Equal(quality == SignalQuality.Unusable, result.HeartRateBpm is null);
    }

    private double Hiss() => _random.NextDouble() - _random.NextDouble();
}
