using PcgEdge.Core;
using PcgEdge.Recordings;

namespace PcgEdge.Training.Device;

/// <summary>A lobe as the real core read it, with what the labels say of it.</summary>
internal sealed class HeardLobe(Lobe lobe, LobeScorer scorer, int nowMs)
{
    // A labelled sound belongs to a lobe that peaks within three frames of its centre.
    private const int NearMs = 72;

    public int NowMs { get; } = nowMs;

    /// <summary>Its times and, once <see cref="Score"/> has run, the network's outputs.</summary>
    public Lobe Lobe { get; } = new() { PeakMs = lobe.PeakMs, Height = lobe.Height, AfterRMs = lobe.AfterRMs };

    public long[] Inputs { get; } =
        [scorer.Before4, scorer.Before2, scorer.Before1, scorer.After1, scorer.After2, scorer.After4, scorer.OverMean, scorer.OverStrong, scorer.Shannon];

    /// <summary>0 for noise, 1 for S1, 2 for S2; null where nothing is labelled, and for the lesser of two lobes on one sound.</summary>
    public int? Name { get; private set; }

    /// <summary>The labelled sound nearby: its centre from the lobe's peak, and its width.</summary>
    public (double ShiftMs, double WidthMs)? Sound { get; private set; }

    /// <summary>Runs the core over an example and keeps every lobe that it reads.</summary>
    public static List<HeardLobe> In(Example example)
    {
        HeartMonitor monitor = new(-Sample.Max, Sample.Max);
        BeatTracker tracker = monitor.Tracker;
        List<HeardLobe> lobes = [];
        int[] pcg = example.Pcg, ecg = example.Ecg;
        for (int tick = 0; tick < pcg.Length; tick++)
        {
            monitor.Tick(pcg[tick], tick / 4 < ecg.Length ? ecg[tick / 4] : Sample.Absent);
            if (tracker.Next == BeatTracker.Step.Weigh)
            {
                // Skipping the rest keeps the weights now shipped from having any say in the next ones.
                lobes.Add(new HeardLobe(tracker.Lobe, tracker.Scorer, tick));
                tracker.Next = BeatTracker.Step.Plan;
            }
        }

        Label(lobes, example.Labels);
        return lobes;
    }

    /// <summary>Runs the core's network, with the weights as they now are.</summary>
    public void Score(LobeScorer network)
    {
        (network.Before4, network.Before2, network.Before1) = (Inputs[0], Inputs[1], Inputs[2]);
        (network.After1, network.After2, network.After4) = (Inputs[3], Inputs[4], Inputs[5]);
        (network.OverMean, network.OverStrong, network.Shannon) = (Inputs[6], Inputs[7], Inputs[8]);
        network.Begin();
        while (!network.Weigh())
        {
        }

        network.Finish(Lobe);
    }

    private static void Label(List<HeardLobe> lobes, IReadOnlyList<StateInterval> labels)
    {
        foreach (StateInterval row in labels.Where(row => row.State != HeartState.Unknown))
        {
            double startMs = 1000 * row.StartS, endMs = 1000 * row.EndS, centreMs = (startMs + endMs) / 2;
            if (row.State is HeartState.Systole or HeartState.Diastole)
            {
                lobes.FindAll(heard => heard.Sound is null && heard.Lobe.PeakMs >= startMs && heard.Lobe.PeakMs < endMs).ForEach(heard => heard.Name = 0);
                continue;
            }

            List<HeardLobe> near = lobes.FindAll(heard => Math.Abs(heard.Lobe.PeakMs - centreMs) <= NearMs);
            HeardLobe? main = near.MaxBy(heard => heard.Lobe.Height - (3 * Math.Abs(heard.Lobe.PeakMs - centreMs)));
            foreach (HeardLobe heard in near)
            {
                heard.Sound = (centreMs - heard.Lobe.PeakMs, endMs - startMs);
                heard.Name = heard != main ? null : row.State == HeartState.S1 ? 1 : 2;
            }
        }
    }
}
