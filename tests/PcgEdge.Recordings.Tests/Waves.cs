namespace PcgEdge.Recordings.Tests;

/// <summary>Signals whose right values are known at any instant.</summary>
internal static class Waves
{
    public static double Tone(double timeS, double hertz = 40) => 0.5 * Math.Sin((2 * Math.PI * hertz * timeS) + 0.3);

    public static float[] Sampled(double rateHz, int count, double hertz = 40) => [.. Enumerable.Range(0, count).Select(i => (float)Tone(i / rateHz, hertz))];

    /// <summary>Whole numbers within ±<paramref name="peak"/> that follow no pattern, so that any misplaced sample shows.</summary>
    public static int[] Codes(int count, int peak, int seed = 1)
    {
        Random random = new(seed);
        return [.. Enumerable.Range(0, count).Select(_ => random.Next(-peak, peak + 1))];
    }

    public static float[] Scaled(IEnumerable<int> codes, double scale = 1) => [.. codes.Select(code => (float)(code * scale))];

    public static void AssertClose(float[] expected, float[] actual, double tolerance, int margin = 0)
    {
        Assert.Equal(expected.Length, actual.Length);
        double[] errors = [.. expected.Zip(actual, (want, got) => (double)Math.Abs(want - got)).Skip(margin).SkipLast(margin)];
        Assert.True(Array.TrueForAll(errors, error => error <= tolerance), $"The worst error is {errors.DefaultIfEmpty().Max()}, with {errors.Count(double.IsNaN)} NaN.");
    }
}
