using PcgEdge.Analysis.Neural;

namespace PcgEdge.Analysis.Tests.Neural;

/// <summary>The decoder on made-up probabilities, so that the network has no part in the result.</summary>
public sealed class DecoderTests
{
    private static readonly int[] Beat = [6, 10, 5, 19];

    [Fact]
    public void Clear_evidence_is_followed_through_any_rhythm()
    {
        Random random = new(1);
        List<Phase> truth = Path(Enumerable.Range(0, 30).SelectMany(_ => new[] { 6, random.Next(5, 16), 5, random.Next(6, 70) }));

        Assert.Equal(truth, DecodeTwice(Heard(truth)));
    }

    [Fact]
    public void A_path_may_begin_and_end_inside_a_state()
    {
        List<Phase> truth = Path(Enumerable.Repeat(Beat, 4).SelectMany(beat => beat));

        List<Phase> path = new DurationDecoder(Heard(truth), 10, 130).Decode(_ => Durations.AnyRhythm);

        Assert.Equal([truth[1] with { Start = 10 }, .. truth[2..13], truth[13] with { End = 130 }], path);
    }

    [Fact]
    public void The_rhythm_places_a_beat_that_noise_covers()
    {
        List<Phase> truth = Path(Enumerable.Repeat(Beat, 12).SelectMany(beat => beat));
        Posteriors posteriors = Heard(truth);
        foreach ((int state, float[] chances) in posteriors.State.Index())
        {
            chances.AsSpan(230..270).Fill(Beat[state] / 40f);
        }

        Assert.Equal(truth, DecodeTwice(posteriors), (a, b) => a.State == b.State && Math.Abs(a.Start + a.End - b.Start - b.End) <= 4);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void R_peaks_name_sounds_that_are_alike(int firstS1)
    {
        List<Phase> truth = Path(Enumerable.Repeat<int[]>([5, 12, 5, 12], 12).SelectMany(beat => beat));
        Posteriors posteriors = Heard(truth, alike: true);
        DurationDecoder decoder = new(posteriors, 0, posteriors.Frames);
        int[] starts = [.. truth.Where(phase => phase.State == firstS1).Select(phase => phase.Start)];

        EcgAnchors anchors = EcgAnchors.From([.. starts.Select(start => start * BandFeatures.FrameS)], decoder.Decode(_ => Durations.AnyRhythm), posteriors.Frames)!;

        Assert.Equal(starts, decoder.Decode(_ => Durations.AnyRhythm, anchors.S1StartScores).Where(phase => phase.State == Posteriors.S1).Select(phase => phase.Start), (a, b) => Math.Abs(a - b) <= 1);
    }

    [Fact]
    public void Peaks_at_both_sounds_or_at_neither_are_not_trusted()
    {
        List<Phase> path = Path(Enumerable.Repeat(Beat, 12).SelectMany(beat => beat));

        Assert.Null(EcgAnchors.From([.. path.Where(phase => phase.IsSound).Select(phase => phase.Start * BandFeatures.FrameS)], path, 480));
        Assert.Null(EcgAnchors.From([.. Enumerable.Range(0, 12).Select(beat => (40 * beat + 28) * BandFeatures.FrameS)], path, 480));
    }

    private static List<Phase> DecodeTwice(Posteriors posteriors)
    {
        DurationDecoder decoder = new(posteriors, 0, posteriors.Frames);
        return decoder.Decode(new RhythmTrack(decoder.Decode(_ => Durations.AnyRhythm), posteriors).At);
    }

    private static List<Phase> Path(IEnumerable<int> lengths)
    {
        int end = 0;
        return [.. lengths.Select((length, i) => new Phase(i % Posteriors.States, end, end += length))];
    }

    private static Posteriors Heard(List<Phase> path, bool alike = false)
    {
        float[][] states = [.. Enumerable.Range(0, Posteriors.States).Select(_ => new float[path[^1].End])];
        foreach (Phase phase in path)
        {
            states[phase.State].AsSpan(phase.Start..phase.End).Fill(alike ? 0.5f : 1);
            states[(phase.State + 2) % Posteriors.States].AsSpan(phase.Start..phase.End).Fill(alike ? 0.5f : 0);
        }

        return new Posteriors(states, new float[path[^1].End]);
    }
}
