using PcgEdge.Analysis.Scoring;
using PcgEdge.Core;
using PcgEdge.Recordings;

namespace PcgEdge.Training.Device;

/// <summary>Runs the core's search over lobes that were read once, which is a hundred times faster than running the signal again.</summary>
internal sealed class Replay
{
    // From a lobe being read to its being in the beam.
    private const int SearchMs = 70;

    private readonly BeatTracker _tracker = new HeartMonitor(-Sample.Max, Sample.Max).Tracker;
    private readonly List<HeardLobe> _lobes;
    private readonly LabelTrack _truth;
    private readonly StateInterval[][] _wanted;

    public Replay(Example example)
    {
        (Group, Fold) = (example.Group, example.Fold);
        _lobes = HeardLobe.In(example);
        _lobes.ForEach(lobe => lobe.Score(_tracker.Scorer));
        _truth = new LabelTrack(example.Labels);
        _wanted = [_truth.Rows(HeartState.S1), _truth.Rows(HeartState.S2)];
    }

    public string Group { get; }

    public int Fold { get; }

    /// <summary>Scores the search with the costs as they now are.</summary>
    /// <param name="judged">Is given the evidence for each labelled sound, and whether the sound was right.</param>
    /// <returns>The tally of sounds, and how many of the right ones' boundaries were within 30 ms.</returns>
    public (Tally Sounds, int Boundaries) Run(Action<int[], bool>? judged = null)
    {
        SoundReporter reporter = _tracker.Reporter;
        int hits = 0, wrong = 0, boundaries = 0;
        int[] next = [0, 0];
        _tracker.Reset();
        foreach (HeardLobe heard in _lobes)
        {
            while (reporter.IsDue(heard.NowMs + SearchMs))
            {
                Report();
            }

            Lobe lobe = _tracker.Lobe;
            (lobe.CentreMs, lobe.WidthMs, lobe.AfterRMs) = (heard.Lobe.CentreMs, heard.Lobe.WidthMs, heard.Lobe.AfterRMs);
            (lobe.S1Gain, lobe.S2Gain) = (heard.Lobe.S1Gain, heard.Lobe.S2Gain);
            for (_tracker.Offer(); _tracker.Next != BeatTracker.Step.Plan;)
            {
                _tracker.Work();
            }
        }

        while (!reporter.IsEmpty)
        {
            Report();
        }

        return (new Tally(hits, _wanted[0].Length + _wanted[1].Length - hits, wrong), boundaries);

        void Report()
        {
            if (!reporter.Decide() || !reporter.Describe())
            {
                return;
            }

            StateInterval[] wanted = _wanted[(int)reporter.Kind - 1];
            ref int at = ref next[(int)reporter.Kind - 1];
            double startS = reporter.StartMs / 1000.0, endS = reporter.EndMs / 1000.0, centreS = (startS + endS) / 2;
            while (at < wanted.Length && (wanted[at].StartS + wanted[at].EndS) / 2 < centreS - Scorer.SoundToleranceS)
            {
                at++;
            }

            bool right = at < wanted.Length && (wanted[at].StartS + wanted[at].EndS) / 2 <= centreS + Scorer.SoundToleranceS;
            if (right)
            {
                hits++;
                boundaries += Math.Abs(wanted[at].StartS - startS) <= Scorer.BoundaryToleranceS ? 1 : 0;
                boundaries += Math.Abs(wanted[at++].EndS - endS) <= Scorer.BoundaryToleranceS ? 1 : 0;
            }
            else if (_truth.StateAt(centreS) == HeartState.Unknown)
            {
                return;
            }

            wrong += right ? 0 : 1;
            judged?.Invoke([reporter.Gain, reporter.Margin, _tracker.Search.Beam[0].Clarity, _tracker.Search.Beam[0].Strain], right);
        }
    }
}
