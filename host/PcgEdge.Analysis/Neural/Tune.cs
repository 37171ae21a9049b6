namespace PcgEdge.Analysis.Neural;

internal static class Tune
{
    public static readonly Dictionary<string, double> Values = [];

    public static double V(string name, double fallback) => Values.GetValueOrDefault(name, fallback);
}
