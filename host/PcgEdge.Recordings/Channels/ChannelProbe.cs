namespace PcgEdge.Recordings.Channels;

/// <summary>A look at blocks spread over a channel, in the same time for any length: is it silent, or a copy of another?</summary>
internal sealed class ChannelProbe
{
    private const int Blocks = 32;
    private const int BlockSamples = 1024;
    private const double MostStillShare = 0.02;

    private readonly float[] _samples;

    public ChannelProbe(Signal signal)
    {
        int blockSamples = (int)Math.Min(BlockSamples, signal.Length);
        _samples = new float[Blocks * blockSamples];
        for (int block = 0; block < Blocks; block++)
        {
            signal.Read((signal.Length - blockSamples) * block / (Blocks - 1), _samples.AsSpan(block * blockSamples, blockSamples));
        }

        int changes = 0;
        for (int i = 1; i < _samples.Length; i++)
        {
            changes += i % blockSamples != 0 && Math.Abs(_samples[i] - _samples[i - 1]) > 0 ? 1 : 0;
        }

        IsMostlyStill = changes < MostStillShare * _samples.Length;

        // Centring on one of the samples keeps a flat line's spread exactly zero.
        double origin = Array.Find(_samples, float.IsFinite);
        double sum = 0;
        double squares = 0;
        int count = 0;
        foreach (ref float sample in _samples.AsSpan())
        {
            if (float.IsFinite(sample))
            {
                sum += sample - origin;
                squares += (sample - origin) * (sample - origin);
                count++;
            }
        }

        Spread = count == 0 ? 0 : Math.Sqrt(Math.Max(0, squares - (sum * sum / count)) / count);
        foreach (ref float sample in _samples.AsSpan())
        {
            sample = float.IsFinite(sample) ? (float)(sample - origin - (sum / count)) : 0;
        }
    }

    /// <summary>The standard deviation.</summary>
    public double Spread { get; }

    /// <summary>True when it seldom changes from one sample to the next, as a logger's flags and battery voltage do.</summary>
    public bool IsMostlyStill { get; }

    /// <summary>True when the two differ only by gain, polarity or a little noise, as the sides of a stereo copy of one microphone do.</summary>
    public bool IsCopyOf(ChannelProbe other)
    {
        if (_samples.Length != other._samples.Length)
        {
            return false;
        }

        double product = 0;
        for (int i = 0; i < _samples.Length; i++)
        {
            product += (double)_samples[i] * other._samples[i];
        }

        return Math.Abs(product) >= 0.98 * _samples.Length * Spread * other.Spread;
    }
}
