using PcgEdge.Analysis;
using PcgEdge.Analysis.Murmur;
using PcgEdge.Station.Exams;

namespace PcgEdge.Station.Tests.Exams;

public sealed class GradeTests
{
    [Theory]
    [InlineData(null, SignalQuality.Good, QualityReason.None, SignalQuality.Good, QualityReason.None)]
    [InlineData(null, SignalQuality.Poor, QualityReason.Noise, SignalQuality.Poor, QualityReason.Noise)]
    [InlineData(UnknownReason.TooFewBeats, SignalQuality.Good, QualityReason.None, SignalQuality.Poor, QualityReason.TooShort)]
    public void A_clear_recording_is_good_only_if_the_murmur_screen_can_use_it(UnknownReason? problem, SignalQuality quality, QualityReason why, SignalQuality grade, QualityReason advice)
    {
        TakeAnalysis analysis = new(Versions.Current, SignalQuality.Good, QualityReason.None) { Murmur = new("", 9) { Problem = problem, Quality = quality, QualityReason = why } };

        Assert.Equal((grade, advice), (analysis.Grade, analysis.GradeReason));
        Assert.Contains($"\"grade\":\"{grade.Code()}\",\"gradeReason\":\"{advice.Code()}\"", Json.Write(analysis), StringComparison.Ordinal);
    }

    [Fact]
    public void An_unusable_recording_keeps_its_own_reason()
    {
        TakeAnalysis analysis = new(Versions.Current, SignalQuality.Unusable, QualityReason.Hum) { Murmur = new("", 0) { Problem = UnknownReason.Unusable } };

        Assert.Equal((SignalQuality.Unusable, QualityReason.Hum), (analysis.Grade, analysis.GradeReason));
    }
}
