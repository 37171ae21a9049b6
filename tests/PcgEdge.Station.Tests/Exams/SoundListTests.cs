using PcgEdge.Analysis;
using PcgEdge.Analysis.Validation;
using PcgEdge.Station.Exams;

namespace PcgEdge.Station.Tests.Exams;

public sealed class SoundListTests
{
    [Theory]
    [InlineData(1.0, 0.9)]
    [InlineData(-0.1, 0.05)]
    [InlineData(0.5, 0.505)]
    [InlineData(1.3, 1.9)]
    [InlineData(2.95, 3.05)]
    [InlineData(0.9, 1.05)]
    public void An_impossible_correction_is_refused(double startS, double endS)
    {
        Sound[] sounds = [new(SoundKind.S1, 0.5, 0.6, 1), new(SoundKind.S2, 1, 1.1, 1)];
        Correction correction = new() { Kind = SoundKind.S1, StartS = startS, EndS = endS };

        Assert.Equal(Refusal.BadCorrection, Assert.Throws<RefusedException>(() => Corrections.Apply(sounds, 0, correction, 3)).Refusal);
    }

    [Fact]
    public void The_hosts_sounds_take_the_verdicts_of_the_devices_and_the_rest_are_accounted_for()
    {
        HeartSound[] host = [new(SoundKind.S1, 0.1, 0.2, 0.9), new(SoundKind.S2, 0.4, 0.5, 0.9)];
        HeartSound[] device = [VerdictReason.Agreed.Mark(new(SoundKind.S1, 0.12, 0.22, 0.8)), VerdictReason.WeakLobe.Mark(new(SoundKind.S2, 0.6, 0.7, 0.3))];

        List<Sound> merged = SoundMerger.Merge(host, device);

        Assert.Equal(
            [(0.1, Verdict.Confirmed, "agreed", 0.12), (0.4, Verdict.Unverified, "host-only", 0), (0.6, Verdict.Rejected, "device-only", 0.6)],
            merged.Select(sound => (sound.StartS, sound.Verdict!.Value, sound.Reason!, sound.Device?.StartS ?? 0)));
    }
}
