using PcgEdge.Recordings;

namespace PcgEdge.Analysis.Dsp;

/// <summary>A PCG made fit for filtering: at a chosen rate, with its gaps bridged, no offset, and a peak of 1 unless it is flat.</summary>
internal sealed class CleanPcg
{
    // Variation this small beside the offset is the rounding of a flat line, which must not be scaled up into a signal.
    private const double Rounding = 2e-6;

    private readonly bool[] _missing;

    public CleanPcg(Signal pcg, int rateHz)
    {
        RateHz = rateHz;
        Samples = pcg.Resample(rateHz).ToArray();
        _missing = BridgeGaps(Samples);

        double sum = 0;
        foreach (float sample in Samples)
        {
            sum += sample;
        }

        double mean = sum / Math.Max(1, Samples.Length);
        double peak = 0;
        foreach (float sample in Samples)
        {
            peak = Math.Max(peak, Math.Abs(sample - mean));
        }

        double gain = peak > Rounding * Math.Abs(mean) ? 1 / peak : 0;
        if (gain == 0)
        {
            Array.Fill(_missing, true);
        }

        foreach (ref float sample in Samples.AsSpan())
        {
            sample = (float)((sample - mean) * gain);
        }
    }

    public float[] Samples { get; }

    public int RateHz { get; }

    /// <summary>The number of samples in a time, at least one.</summary>
    public int SamplesIn(double milliseconds) => Math.Max(1, (int)Math.Round(milliseconds * RateHz / 1000));

    /// <summary>True when most samples between these times were really recorded. A flat line covers nothing.</summary>
    public bool Covers(double startS, double endS)
    {
        int start = Math.Clamp((int)(startS * RateHz), 0, _missing.Length);
        int end = Math.Clamp((int)(endS * RateHz), start, _missing.Length);
        return 2 * _missing.AsSpan(start..end).Count(false) > (endS - startS) * RateHz;
    }

    // A straight line across a gap makes no step, which a filter would turn into a sound.
    private static bool[] BridgeGaps(float[] samples)
    {
        bool[] missing = new bool[samples.Length];
        for (int start = 0; start < samples.Length; start++)
        {
            int end = start;
            while (end < samples.Length && !float.IsFinite(samples[end]))
            {
                missing[end++] = true;
            }

            if (end > start)
            {
                double before = start > 0 ? samples[start - 1] : end < samples.Length ? samples[end] : 0;
                double after = end < samples.Length ? samples[end] : before;
                for (int i = start; i < end; i++)
                {
                    samples[i] = (float)(before + (after - before) * (i - start + 1) / (end - start + 1));
                }

                start = end;
            }
        }

        return missing;
    }
}
