using PcgEdge.Recordings;

namespace PcgEdge.Emulator.Patients;

/// <summary>A channel being mixed. Sounds are functions of time, so they do not depend on the sample rate.</summary>
internal sealed class Track(double durationS, double rateHz)
{
    private readonly float[] _samples = new float[(long)Math.Round(durationS * rateHz)];

    public Signal ToSignal() => Signal.FromSamples(_samples, rateHz);

    /// <summary>False for a frequency that a recorder's anti-alias filter would have removed.</summary>
    public bool Carries(double frequencyHz) => frequencyHz < 0.45 * rateHz;

    /// <summary>Adds a function of the time since <paramref name="startS"/>.</summary>
    public void Add(double startS, double endS, Func<double, double> valueAt)
    {
        int end = (int)Math.Min(_samples.Length, Math.Ceiling(endS * rateHz));
        for (int i = (int)Math.Max(0, Math.Ceiling(startS * rateHz)); i < end; i++)
        {
            _samples[i] += (float)valueAt(Math.Max(0, i / rateHz - startS));
        }
    }

    public void AddTone(double frequencyHz, double amplitude)
    {
        if (amplitude > 0 && Carries(frequencyHz))
        {
            Add(0, durationS, timeS => amplitude * Math.Sin(2 * Math.PI * frequencyHz * timeS));
        }
    }

    /// <summary>Mains hum as a transformer makes it: the fundamental and two weaker harmonics.</summary>
    public void AddHum(double mainsHz, double rms)
    {
        AddTone(mainsHz, 1.35 * rms);
        AddTone(2 * mainsHz, 0.25 * rms);
        AddTone(3 * mainsHz, 0.34 * rms);
    }

    /// <summary>Adds noise of equal power below each corner frequency; corners two octaves apart make it pink.</summary>
    public void AddNoise(Random random, double rms, params double[] cornersHz)
    {
        foreach (double cornerHz in rms > 0 ? cornersHz : [])
        {
            double pole = Math.Exp(-2 * Math.PI * cornerHz / rateHz);

            // Uniform noise has a variance of 1/3, and the filter multiplies variance by 1 / (1 - pole²).
            double drive = rms * Math.Sqrt(3 * (1 - pole * pole) / cornersHz.Length);
            double level = 0;
            for (int i = 0; i < _samples.Length; i++)
            {
                level = pole * level + drive * random.Between(-1, 1);
                _samples[i] += (float)level;
            }
        }
    }
}

internal static class RandomRanges
{
    public static double Between(this Random random, double low, double high) => low + (high - low) * random.NextDouble();
}
