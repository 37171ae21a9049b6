using PcgEdge.Analysis;
using PcgEdge.Emulator.Patients;
using PcgEdge.Recordings;
using static PcgEdge.Core.Tests.Pcg.CoreRun;

namespace PcgEdge.Core.Tests.Pcg;

public class StatusTests
{
    [Theory]
    [InlineData("silence", SignalStatus.Weak, QualityReason.NoContact)]
    [InlineData("converter noise", SignalStatus.Weak, QualityReason.NoContact)]
    [InlineData("50 Hz", SignalStatus.Weak, QualityReason.Hum)]
    [InlineData("60 Hz", SignalStatus.Weak, QualityReason.Hum)]
    [InlineData("white noise", SignalStatus.Noisy, QualityReason.NoContact)]
    [InlineData("rumble", SignalStatus.Noisy, QualityReason.NoContact)]
    [InlineData("overload", SignalStatus.Clipped, QualityReason.Clipping)]
    public void No_heart_yields_no_rate_and_says_why(string kind, SignalStatus status, QualityReason reason)
    {
        Random random = new(3);
        double rumble = 0;
        double Noise() => random.NextDouble() + random.NextDouble() + random.NextDouble() - 1.5;
        int[] pcg = Generate(120_000, i => Math.Clamp(Middle + kind switch
        {
            "silence" => 0,
            "converter noise" => 4 * Noise(),
            "50 Hz" or "60 Hz" => (4 * Noise()) + (600 * Math.Sin(Math.Tau * (kind == "50 Hz" ? 50 : 60) * i / 1000)),
            "white noise" => 800 * Noise(),
            "rumble" => rumble = (0.95 * rumble) + (200 * Noise()),
            _ => 6000 * Noise(),
        }, 0, 4095));
        CoreRun run = new(pcg);
        Segmentation result = Methods.Create("device").Segment(new Recording(kind, Signal.FromSamples([.. pcg.Select(x => (float)x)], 1000)));

        Assert.Equal(0, run.Rates.Max());
        Assert.Equal(status, run.Statuses[^1]);
        Assert.Equal((SignalQuality.Unusable, reason, null, 0), (result.Quality, result.QualityReason, result.HeartRateBpm, result.Sounds.Count));
    }

    [Fact]
    public void Clipped_heart_sounds_show_as_clipped_and_still_give_a_rate()
    {
        CoreRun run = new([.. PcgOf(new SimulatedPatient { HeartRateBpm = 80 }.Record(15, 1000), peak: 9000).Select(x => Math.Clamp(x, 0, 4095))]);

        Assert.All(run.Statuses[5000..], status => Assert.Equal(SignalStatus.Clipped, status));
        Assert.InRange(run.Rates[^1], 76, 84);
    }
}
