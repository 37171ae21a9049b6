namespace PcgEdge.Core;

/// <summary>
/// Everything after the envelope, cut into steps that each fit in a tick: a peak is scored, joins the search, and about a
/// second later is reported.
/// </summary>
internal sealed class BeatTracker
{
    internal readonly Lobe Lobe = new Lobe();
    internal readonly LobeQueue Queue;
    internal readonly LobeScorer Scorer;
    internal readonly RPeakAnchor Anchor = new RPeakAnchor();
    internal readonly ChainSearch Search;
    internal readonly SoundReporter Reporter;

    /// <summary>What <see cref="Work"/> will do next.</summary>
    internal Step Next;

    /// <summary>Whether R peaks may vote.</summary>
    internal bool TrustsEcg;

    private readonly Envelope _envelope;
    private readonly SignalJudge _judge;
    private int _frame;

    internal BeatTracker(Envelope envelope, SignalJudge judge)
    {
        _envelope = envelope;
        _judge = judge;
        Queue = new LobeQueue(envelope);
        Scorer = new LobeScorer(envelope);
        Search = new ChainSearch(Lobe);
        Reporter = new SoundReporter(Search);
    }

    internal enum Step
    {
        Idle,
        Plan,
        ReadShape,
        ReadContext,
        Weigh,
        Offer,
        Begin,
        Scan,
        Grow,
        Admit,
        Decide,
        Describe,
        Judge,
    }

    internal void Reset()
    {
        Next = Step.Idle;
        TrustsEcg = false;
        Queue.Reset();
        Scorer.Reset();
        Anchor.Reset(0);
        Search.Reset();
        Reporter.Reset(0);
    }

    /// <summary>Chooses the next job. Reporting comes first, as it has a deadline.</summary>
    internal void Plan()
    {
        if (Reporter.IsDue(unchecked((_envelope.Frame + 1) * Envelope.FrameMs)))
        {
            Next = Reporter.Kind == HeartEventKind.None ? Step.Decide : Step.Plan;
        }
        else
        {
            Next = Queue.IsReady(TrustsEcg ? RPeakAnchor.WaitFrames : Envelope.Reach) ? Step.ReadShape : Step.Idle;
        }
    }

    internal void Work()
    {
        switch (Next)
        {
            case Step.Idle:
                return;
            case Step.Plan:
                Plan();
                return;
            case Step.ReadShape:
                Scorer.ReadShape(_frame = Queue.Take(Lobe));
                Next = Step.ReadContext;
                return;
            case Step.ReadContext:
                Scorer.ReadContext(_frame, Lobe);
                Lobe.AfterRMs = TrustsEcg ? Anchor.After(Lobe.PeakMs) : Lobe.NoEcg;
                Next = Step.Weigh;
                return;
            case Step.Weigh:
                if (Scorer.Weigh())
                {
                    Next = Step.Offer;
                }

                return;
            case Step.Offer:
                Scorer.Finish(Lobe);
                Offer();
                return;
            case Step.Begin:
                Reporter.Hold(Lobe);
                Search.Begin();
                Next = Search.Count == 0 ? Step.Grow : Step.Scan;
                return;
            case Step.Scan:
                Next = Search.Scan() ? Step.Grow : Step.Scan;
                return;
            case Step.Grow:
                Next = Search.Grow() ? Step.Admit : Step.Grow;
                return;
            case Step.Admit:
                Next = Search.Admit() ? Step.Plan : Step.Admit;
                return;
            case Step.Decide:
                Next = Reporter.Decide() ? Step.Describe : Step.Plan;
                return;
            case Step.Describe:
                Next = Reporter.Describe() ? Step.Judge : Step.Plan;
                return;
            case Step.Judge:
                _judge.Hear(Reporter, Search.Beam[0]);
                Next = Step.Plan;
                return;
        }
    }

    /// <summary>Sends the scored lobe on to the search unless it is plainly noise.</summary>
    internal void Offer()
    {
        Lobe lobe = Lobe;
        RPeakAnchor.Vote(lobe);
        Next = lobe.S1Gain > Costs.NoiseGain || lobe.S2Gain > Costs.NoiseGain ? Step.Begin : Step.Plan;
    }
}
