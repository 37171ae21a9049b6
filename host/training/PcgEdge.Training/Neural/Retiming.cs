using PcgEdge.Recordings;

namespace PcgEdge.Training.Neural;

/// <summary>
/// Gives a real heart another rate and rhythm by cutting or repeating the middle of each pause. Stretching the pauses
/// would smooth their noise, and the network would learn to read the state from that.
/// </summary>
internal static class Retiming
{
    public const double ShortestCycleMs = 60_000.0 / 230;
    public const double LongestCycleMs = 60_000.0 / 33;

    private const int FadeMs = 24;
    private const int ShortestPauseMs = 45;

    private static readonly float[] FadeIn = [.. Enumerable.Range(0, FadeMs).Select(i => (float)Math.Sin(Math.PI / 2 * Math.Pow(Math.Sin(Math.PI / 2 * (i + 0.5) / FadeMs), 2)))];

    /// <summary>The length of each next cycle as a share of the mean: steady, with breathing, in fibrillation, or with early beats.</summary>
    public static Func<double> Rhythm(Random random)
    {
        double kind = random.NextDouble(), depth = random.Between(0.05, 0.25), phase = random.Between(0, Math.Tau), step = random.Between(0.7, 1.8);
        double earlyShare = random.Chance(0.3) ? 1 : 0.2;
        bool early = false;
        return kind switch
        {
            < 0.6 => () => 1,
            < 0.75 => () => 1 + (depth * Math.Sin(phase += step)),
            < 0.88 => () => Math.Exp((0.08 + depth) * random.Normal()),
            _ => () => early ? Then(false, 1.15 + depth) : random.Chance(earlyShare) ? Then(true, 0.85 - depth) : 1,
        };

        double Then(bool isEarly, double share)
        {
            early = isEarly;
            return share;
        }
    }

    public static Clip Apply(Clip clip, Random random, int length)
    {
        List<(int Start, int Length, HeartState State)> runs = clip.Runs();
        double systoleMs = Median(HeartState.Systole), soundsMs = Median(HeartState.S1) + Median(HeartState.S2);
        double cycleMs = soundsMs + systoleMs + Median(HeartState.Diastole);
        double ratio = Math.Clamp(cycleMs * random.LogBetween(0.6, 1.7), ShortestCycleMs, LongestCycleMs) / cycleMs;

        // Systole follows the rate only weakly, so diastole takes up the rest.
        double systoleChangeMs = (systoleMs + (soundsMs / 2)) * ((Math.Pow(ratio, random.Between(0.3, 0.6)) * Math.Exp(0.06 * random.Normal())) - 1);
        Func<double> rhythm = Rhythm(random);
        List<(int From, int To)> pieces = [];
        List<HeartState> states = [];
        int from = 0;
        foreach ((int start, int runMs, HeartState state) in runs)
        {
            double changeMs = state switch
            {
                HeartState.Systole => systoleChangeMs,
                HeartState.Diastole => (cycleMs * ((ratio * rhythm()) - 1)) - systoleChangeMs,
                _ => 0,
            };
            int change = runMs < ShortestPauseMs || Math.Abs(changeMs) < 10 ? 0 : Math.Max((int)changeMs, ShortestPauseMs - runMs);
            states.AddRange(Enumerable.Repeat(state, runMs + change));
            if (change < 0)
            {
                Jump(start + ((runMs + change) / 2), -change);
            }

            for (int left = change, back; left > 0; left -= back)
            {
                back = Math.Min(left, (int)(runMs * random.Between(0.3, 0.55)));
                Jump(start + (int)(runMs * 0.8), -back);
            }
        }

        pieces.Add((from, clip.Samples.Length));
        return new Clip(Join(clip.Samples, pieces), [.. states]).Play(0, 1, length);

        double Median(HeartState state) => runs.Where(run => run.State == state).Select(run => run.Length).Order().ToArray() is { Length: > 0 } all ? all[all.Length / 2] : 150;

        void Jump(int at, int by)
        {
            pieces.Add((from, at));
            from = at + by;
        }
    }

    /// <summary>Joins pieces of a wave end to end, with fades that keep the power of noise level.</summary>
    public static float[] Join(float[] wave, List<(int From, int To)> pieces)
    {
        float[] joined = new float[pieces.Sum(piece => piece.To - piece.From)];
        int at = 0;
        foreach ((int from, int to) in pieces)
        {
            int span = to - from + FadeMs;
            for (int i = 0; i < span; i++)
            {
                int source = from + i - (FadeMs / 2), target = at + i - (FadeMs / 2);
                if ((uint)source < (uint)wave.Length && (uint)target < (uint)joined.Length)
                {
                    joined[target] += wave[source] * (i < FadeMs ? FadeIn[i] : 1) * (span - 1 - i < FadeMs ? FadeIn[span - 1 - i] : 1);
                }
            }

            at += to - from;
        }

        return joined;
    }
}
