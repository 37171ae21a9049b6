using PcgEdge.Analysis.Quality;

namespace PcgEdge.Analysis.Neural;

/// <summary>A PCG at 1 kHz with its offset, scale, gaps and mains hum taken out, and a note of what was taken.</summary>
/// <param name="Samples">The signal, with a peak of about 1; all zero when the input is flat.</param>
/// <param name="Missing">For each network frame, whether any of its samples was invalid.</param>
/// <param name="HumPower">The mean square of the hum that was removed, on the scale of the samples.</param>
internal sealed record CleanSignal(float[] Samples, bool[] Missing, double HumPower)
{
    public const int RateHz = 1000;

    // Resampling a constant leaves a ripple of rounding errors, which scaling must not turn into a signal.
    private const double FlatShareOfOffset = 4e-6;

    /// <summary>Cleans 1 kHz samples in place.</summary>
    public static CleanSignal From(float[] samples)
    {
        bool[] missing = BridgeGaps(samples);
        double sum = 0;
        float low = float.MaxValue, high = float.MinValue;
        foreach (float sample in samples)
        {
            sum += sample;
            low = sample < low ? sample : low;
            high = sample > high ? sample : high;
        }

        double mean = sum / Math.Max(1, samples.Length);
        double peak = Math.Max(high - mean, mean - low);
        double scale = peak > FlatShareOfOffset * Math.Abs(mean) ? 1 / peak : 0;
        for (int i = 0; i < samples.Length; i++)
        {
            samples[i] = (float)((samples[i] - mean) * scale);
        }

        return new CleanSignal(samples, missing, HumCanceller.Cancel(samples));
    }

    // A straight line across each gap, because a step would ring in every band like a heart sound.
    private static bool[] BridgeGaps(float[] samples)
    {
        bool[] missing = new bool[BandFeatures.FrameCount(samples.Length)];
        for (int start = 0; start < samples.Length; start++)
        {
            if (float.IsFinite(samples[start]))
            {
                continue;
            }

            int end = start;
            while (end < samples.Length && !float.IsFinite(samples[end]))
            {
                missing[end++ / BandFeatures.FrameSamples] = true;
            }

            double before = start > 0 ? samples[start - 1] : end < samples.Length ? samples[end] : 0;
            double after = end < samples.Length ? samples[end] : before;
            for (int i = start; i < end; i++)
            {
                samples[i] = (float)(before + ((after - before) * (i - start + 1) / (end - start + 1)));
            }

            start = end;
        }

        return missing;
    }
}
