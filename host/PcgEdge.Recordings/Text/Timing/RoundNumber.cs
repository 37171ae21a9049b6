namespace PcgEdge.Recordings.Text.Timing;

/// <summary>Recovers a nominal rate from a measured one.</summary>
internal static class RoundNumber
{
    /// <summary>The roundest whole number within a share of the value, or the value if there is none.</summary>
    public static double Near(double value, double share)
    {
        foreach (double unit in (ReadOnlySpan<double>)[1000, 100, 50, 10, 1])
        {
            double round = Math.Round(value / unit) * unit;
            if (Math.Abs(round - value) <= share * value)
            {
                return round;
            }
        }

        return value;
    }
}
