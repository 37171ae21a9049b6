namespace PcgEdge.Core;

/// <summary>One way of naming the lobes so far, with the rhythm that it implies.</summary>
internal sealed class Chain
{
    /// <summary>Gains less costs. Only differences mean anything, so it may wrap.</summary>
    internal int Score;

    /// <summary>Two bits a lobe, newest lowest: 0 for noise, else its <see cref="HeartEventKind"/>. The newest is never noise.</summary>
    internal int Names;

    /// <summary>The number of its newest lobe, and that lobe's centre.</summary>
    internal int Lobe, CentreMs;

    /// <summary>Running times from S1 to S2 and from S2 to S1, centre to centre; 0 until the chain has heard one.</summary>
    internal int SystoleMs, DiastoleMs;

    /// <summary>The gap after which the other sound is due, and the square of the error that costs half the most.</summary>
    internal int DueMs, Spread;

    /// <summary>Running means of its lobes' gains and of its timing costs.</summary>
    internal int Clarity, Strain;
}
