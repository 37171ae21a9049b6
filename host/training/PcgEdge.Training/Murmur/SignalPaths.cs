using PcgEdge.Analysis.Dsp;
using PcgEdge.Recordings;

namespace PcgEdge.Training.Murmur;

/// <summary>The ways in which a recording may reach the screen.</summary>
internal static class SignalPaths
{
    private const double DeviceRateHz = 1000;
    private const float BiasCounts = 1600, LoudCounts = 600, NoiseCounts = 3, FullScaleCounts = 4095;

    /// <summary>
    /// As the device would sample it: 1 kHz and 12 bits, with the gain set so that the loudest hundredth of the signal reaches
    /// 600 counts, 3 counts RMS of converter noise, and anything past the converter's range clipped.
    /// </summary>
    public static Recording ThroughDevice(Recording recording, Random random)
    {
        float[] samples = recording.Pcg.Resample(DeviceRateHz).ToArray();
        float gain = LoudCounts / Math.Max(1e-9f, Series.Quantile(Series.Magnitudes(samples), 0.99));
        for (int i = 0; i < samples.Length; i++)
        {
            // The sum of three uniform draws from -1 to 1 has a variance of 1.
            float noise = NoiseCounts * (2 * (random.NextSingle() + random.NextSingle() + random.NextSingle()) - 3);
            samples[i] = Math.Clamp(MathF.Round(BiasCounts + gain * samples[i] + noise), 0, FullScaleCounts);
        }

        return recording with { Pcg = Signal.FromSamples(samples, DeviceRateHz) };
    }

    /// <summary>As through another chest piece: everything under a corner of 50 to 200 Hz is raised or lowered by up to 12 dB.</summary>
    public static Recording Tilted(Recording recording, Random random)
    {
        float[] samples = recording.Pcg.ToArray();
        float[] low = FilterDesign.Butterworth(1, PassBand.Below(50 * Math.Pow(4, random.NextDouble())), recording.Pcg.RateHz).Apply(samples);
        float lowGain = MathF.Pow(4, 2 * random.NextSingle() - 1);
        return recording with { Pcg = Signal.FromSamples([.. samples.Zip(low, (all, bass) => all + (lowGain - 1) * bass)], recording.Pcg.RateHz) };
    }
}
