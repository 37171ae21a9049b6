namespace PcgEdge.Analysis.Tests.Dsp;

/// <summary>The input that was given to SciPy and PyWavelets, and the places where their output was read.</summary>
internal static class Reference
{
    public static float[] Chirp { get; } = Sampled(n => Math.Sin(0.02 * n * n) + 0.01 * n + 0.5);

    public static float[] Sampled(Func<int, double> formula) => [.. Enumerable.Range(0, 101).Select(n => (float)formula(n))];

    public static void AssertProbes(double[] expected, float[] actual) => AssertClose(expected, new[] { 0, 1, 17, 50, 99, 100 }.Select(i => actual[i]));

    public static void AssertClose(IEnumerable<double> expected, IEnumerable<float> actual) =>
        Assert.Equal(expected, actual.Select(value => (double)value), (a, b) => Math.Abs(a - b) <= 5e-6 * Math.Max(1, Math.Abs(a)));
}
