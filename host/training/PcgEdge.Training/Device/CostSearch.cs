using System.Reflection;
using MathNet.Numerics.LinearAlgebra;
using PcgEdge.Analysis.Scoring;
using PcgEdge.Core;

namespace PcgEdge.Training.Device;

/// <summary>Fits <see cref="Costs"/>: the timing costs by a seeded random walk uphill, then the confidence by logistic regression.</summary>
internal static class CostSearch
{
    // Where each cost starts, and the range in which the core's arithmetic and the full span of rates are safe.
    private static readonly (string Name, int Start, int Least, int Most)[] Searched =
    [
        (nameof(Costs.NoiseGain), -68, -75, -30), (nameof(Costs.SoundBonus), 45, 0, 120), (nameof(Costs.RewardPerSecond), 23, 5, 120),
        (nameof(Costs.FreshStart), 90, 30, 200), (nameof(Costs.NoRhythm), 38, 0, 100),
        (nameof(Costs.SystoleCap), 90, 20, 255), (nameof(Costs.SystoleSlackMs), 27, 5, 100), (nameof(Costs.SystoleSlackQ8), 25, 0, 100),
        (nameof(Costs.DiastoleCap), 70, 20, 255), (nameof(Costs.DiastoleSlackMs), 17, 10, 150), (nameof(Costs.DiastoleSlackQ8), 74, 10, 200),
        (nameof(Costs.SystoleFollowQ6), 20, 10, 64), (nameof(Costs.DiastoleFollowQ6), 32, 4, 64),
        (nameof(Costs.FirstSystoleMs), 290, 180, 380), (nameof(Costs.FirstSystoleSlackMs), 300, 60, 500),
        (nameof(Costs.EvenSystoleMs), 190, 150, 300), (nameof(Costs.FirstDiastoleSlackQ8), 450, 100, 700),
        (nameof(Costs.UsualSystoleTopMs), 664, 500, 900), (nameof(Costs.UsualSystoleHalfMs), 1137, 700, 1500),
        (nameof(Costs.UnusualCap), 42, 10, 120), (nameof(Costs.UnusualSpread), 11000, 1000, 30000),
        (nameof(Costs.S1AtR), 25, 15, 70), (nameof(Costs.S2AtR), 90, 80, 140),
        (nameof(Costs.S1AwayFromR), 70, 60, 120), (nameof(Costs.S2AwayFromR), 10, 0, 20),
        (nameof(Costs.WidestQ8), 150, 100, 200),
    ];

    private static readonly Dictionary<string, double> GroupWeights = new()
    {
        ["circor"] = 0.5,
        ["cinc-a"] = 0.08,
        [Example.WithEcg] = 0.08,
        ["cinc-b"] = 0.1,
        ["cinc-e"] = 0.1,
        ["bursts"] = 0.14,
    };

    public static void FitTiming(IEnumerable<Replay> replays, int trials)
    {
        ILookup<string, Replay> groups = replays.ToLookup(replay => replay.Group);
        double Objective() => GroupWeights.Sum(group => group.Value * Measure(groups[group.Key]) switch { var (f1, edges) => f1 + (0.05 * edges) });

        // Every sound is reported while the timing is fitted.
        (Costs.SureBias, Costs.SureGain, Costs.SureMargin, Costs.SureClarity, Costs.SureStrain) = (0, 0, 0, 0, 0);
        int[] best = [.. Searched.Select(cost => cost.Start)];
        Apply(best);
        double bestScore = Objective();
        Random random = new(3);
        for (int trial = 0; trial < trials; trial++)
        {
            int[] values = [.. best];
            for (int changes = random.Next(1, 4); changes > 0; changes--)
            {
                int i = random.Next(values.Length);
                (_, _, int least, int most) = Searched[i];
                values[i] = Math.Clamp(values[i] + (int)Math.Round((most - least) * 0.3 * (random.NextDouble() - random.NextDouble())), least, most);
            }

            Apply(values);
            double score = Objective();
            (best, bestScore) = score > bestScore + 0.004 ? (values, score) : (best, bestScore);
        }

        Apply(best);
    }

    public static void FitConfidence(IEnumerable<Replay> replays)
    {
        List<(Vector<double> Evidence, bool Right)> sounds = [];
        foreach (Replay replay in replays)
        {
            replay.Run((evidence, right) => sounds.Add((Vector<double>.Build.Dense([1, .. evidence.Select(value => (double)value)]), right)));
        }

        Vector<double> weights = Vector<double>.Build.Dense(5);
        for (int round = 0; round < 8; round++)
        {
            Vector<double> slope = Vector<double>.Build.Dense(5);
            Matrix<double> curvature = Matrix<double>.Build.Dense(5, 5);
            foreach ((Vector<double> evidence, bool right) in sounds)
            {
                double chance = 1 / (1 + Math.Exp(-weights * evidence));
                slope += evidence * ((right ? 1 : 0) - chance);
                curvature += evidence.OuterProduct(evidence * (chance * (1 - chance)));
            }

            weights += curvature.Solve(slope);
        }

        // Half a table step more makes the core's shift round to the nearest.
        int[] w = [.. weights.Select(weight => (int)Math.Round(weight * 4096))];
        (Costs.SureBias, Costs.SureGain, Costs.SureMargin, Costs.SureClarity, Costs.SureStrain) = (w[0] + 512, w[1], w[2], w[3], w[4]);
    }

    /// <summary>Pooled F1, and the share of labelled boundaries found, as percentages.</summary>
    public static (double F1, double Boundaries) Measure(IEnumerable<Replay> replays)
    {
        (Tally sounds, int boundaries) = replays.Select(replay => replay.Run()).Aggregate((a, b) => (a.Sounds + b.Sounds, a.Boundaries + b.Boundaries));
        return (sounds.F1, 50.0 * boundaries / sounds.Events);
    }

    private static void Apply(int[] values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            typeof(Costs).GetField(Searched[i].Name, BindingFlags.Static | BindingFlags.NonPublic)!.SetValue(null, values[i]);
        }
    }
}
