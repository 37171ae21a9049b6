using System.Collections.Concurrent;
using System.Numerics;

namespace PcgEdge.Recordings.Resampling;

/// <summary>
/// A Kaiser-windowed sinc low-pass for one ratio of rates, tabulated at evenly spaced positions (phases) between two
/// input samples. Output sample n lies at input position n × <see cref="StepNumerator"/> / <see cref="StepDenominator"/>.
/// </summary>
internal sealed class SincKernel
{
    // In samples of the lower rate. Kaiser's formulas give 82 dB and a transition 0.108 wide, which ends at Nyquist.
    private const int HalfWidth = 24;
    private const double Beta = 8.08;
    private const double Cutoff = 0.445;

    // Linear interpolation between this many phases a sample of the lower rate errs by less than -100 dB.
    private const int InterpolatedPhases = 512;
    private const int MostExactWeights = 1 << 17;
    private const long InexactDenominator = 1L << 32;
    private const double SteepestStep = 1e5;
    private const int MostCached = 32;

    private static readonly ConcurrentDictionary<double, SincKernel> Cache = new();

    private readonly float[] _weights;

    private SincKernel(double step)
    {
        double stretch = Math.Max(step, 1);
        int reach = (int)Math.Ceiling(HalfWidth * stretch);
        int stride = 2 * Vector<float>.Count;
        Taps = ((2 * reach) + stride - 1) / stride * stride;
        TapsBefore = reach - 1;

        int exactPhases = SmallestDenominator(step, MostExactWeights / Taps);
        StepDenominator = exactPhases > 0 ? exactPhases : InexactDenominator;
        StepNumerator = (long)Math.Round(step * StepDenominator);
        Phases = exactPhases > 0 ? exactPhases : (int)Math.Ceiling(InterpolatedPhases / stretch);

        // The extra row is the far end of the last interval, for interpolation.
        _weights = new float[(Phases + 1) * Taps];
        for (int phase = 0; phase <= Phases; phase++)
        {
            Design(_weights.AsSpan(phase * Taps, Taps), TapsBefore + ((double)phase / Phases), stretch);
        }
    }

    public long StepNumerator { get; }

    public long StepDenominator { get; }

    public int Phases { get; }

    /// <summary>The length of a row, padded with zeros to a whole number of vector pairs.</summary>
    public int Taps { get; }

    /// <summary>How many taps lie before the input sample at or just before the output's position.</summary>
    public int TapsBefore { get; }

    /// <summary>True when every output falls on a tabulated phase.</summary>
    public bool IsExact => Phases == StepDenominator;

    /// <summary>The kernel for <paramref name="step"/> input samples an output sample.</summary>
    public static SincKernel For(double step)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(Math.Max(step, 1 / step), SteepestStep, nameof(step));

        // Loggers' measured rates are all different, so a server would otherwise keep a kernel for every upload.
        if (Cache.Count >= MostCached)
        {
            Cache.Clear();
        }

        return Cache.GetOrAdd(step, static key => new SincKernel(key));
    }

    public ReadOnlySpan<float> Row(int phase) => _weights.AsSpan(phase * Taps, Taps);

    private static int SmallestDenominator(double step, int largest)
    {
        for (int denominator = 1; denominator <= largest; denominator++)
        {
            double numerator = step * denominator;
            if (Math.Abs(numerator - Math.Round(numerator)) < 1e-13 * numerator)
            {
                return denominator;
            }
        }

        return 0;
    }

    private static void Design(Span<float> row, double centre, double stretch)
    {
        double sum = 0;
        for (int tap = 0; tap < row.Length; tap++)
        {
            double time = (tap - centre) / stretch;
            double inside = 1 - (time * time / (HalfWidth * HalfWidth));
            double sinc = time == 0 ? 2 * Cutoff : Math.Sin(2 * Math.PI * Cutoff * time) / (Math.PI * time);
            row[tap] = inside > 0 ? (float)(sinc * BesselI0(Beta * Math.Sqrt(inside))) : 0;
            sum += row[tap];
        }

        foreach (ref float weight in row)
        {
            weight = (float)(weight / sum);
        }
    }

    private static double BesselI0(double x)
    {
        double sum = 1;
        double term = 1;
        for (int k = 1; term > 1e-10 * sum; k++)
        {
            term *= x * x / (4.0 * k * k);
            sum += term;
        }

        return sum;
    }
}
