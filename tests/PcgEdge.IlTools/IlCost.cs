namespace PcgEdge.IlTools;

/// <summary>The mean and the worst of a series of instruction counts.</summary>
public sealed class IlCost
{
    public long Steps { get; private set; }

    public long Total { get; private set; }

    public long Worst { get; private set; }

    /// <summary>The number of the first step that cost <see cref="Worst"/>, from 0.</summary>
    public long WorstStep { get; private set; }

    public double Mean => (double)Total / Steps;

    public void Add(long instructions)
    {
        if (instructions > Worst)
        {
            (Worst, WorstStep) = (instructions, Steps);
        }

        Total += instructions;
        Steps++;
    }

    public override string ToString() => FormattableString.Invariant($"mean {Mean:F1}, worst {Worst} at step {WorstStep} of {Steps}");
}
