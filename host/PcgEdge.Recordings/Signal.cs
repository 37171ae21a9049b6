using PcgEdge.Recordings.Resampling;

namespace PcgEdge.Recordings;

/// <summary>
/// One evenly sampled channel. Samples may stay in their file until they are read, so a long recording costs no memory.
/// An invalid or missing sample is NaN. Audio is scaled so that its format's full scale is ±1; other units are arbitrary.
/// Reading is safe from several threads.
/// </summary>
public abstract class Signal
{
    private protected Signal(double rateHz, long length)
    {
        RateHz = CheckRate(rateHz);
        Length = length;
    }

    /// <summary>Samples a second.</summary>
    public double RateHz { get; }

    /// <summary>The number of samples.</summary>
    public long Length { get; }

    /// <summary>The length in seconds.</summary>
    public double DurationS => Length / RateHz;

    /// <summary>Wraps samples that are in memory, without copying them.</summary>
    public static Signal FromSamples(float[] samples, double rateHz) => new ArraySignal(samples, rateHz);

    /// <summary>Fills <paramref name="destination"/> from sample <paramref name="start"/> on. The range must lie inside the signal.</summary>
    /// <exception cref="InputException">The file behind the signal has gone or changed.</exception>
    public void Read(long start, Span<float> destination)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(start);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(start, Length - destination.Length);
        if (!destination.IsEmpty)
        {
            ReadInside(start, destination);
        }
    }

    /// <summary>A copy of every sample.</summary>
    public float[] ToArray()
    {
        float[] samples = new float[Length];
        Read(0, samples);
        return samples;
    }

    /// <summary>A view of part of the signal; the times are clamped to it.</summary>
    public Signal Slice(double startS, double endS)
    {
        long start = Math.Clamp((long)Math.Round(startS * RateHz), 0, Length);
        return new SlicedSignal(this, start, Math.Clamp((long)Math.Round(endS * RateHz), start, Length) - start);
    }

    /// <summary>
    /// An anti-aliased view at another rate, with no delay. It is flat to 0.39 of the lower rate and 80 dB down from half
    /// of it. A sample is NaN only where the input that it stands for is. Each read filters afresh, so read in blocks.
    /// </summary>
    public Signal Resample(double rateHz) => CheckRate(rateHz) == RateHz ? this : new ResampledSignal(this, rateHz);

    /// <summary>As <see cref="Read"/>, for a range that is not empty and lies inside the signal.</summary>
    private protected abstract void ReadInside(long start, Span<float> destination);

    private static double CheckRate(double rateHz) =>
        rateHz > 0 && double.IsFinite(rateHz) ? rateHz : throw new ArgumentOutOfRangeException(nameof(rateHz), rateHz, "A rate must be a positive number.");

    private sealed class ArraySignal(float[] samples, double rateHz) : Signal(rateHz, samples.Length)
    {
        private protected override void ReadInside(long start, Span<float> destination) => samples.AsSpan((int)start, destination.Length).CopyTo(destination);
    }

    private sealed class SlicedSignal(Signal whole, long offset, long length) : Signal(whole.RateHz, length)
    {
        private protected override void ReadInside(long start, Span<float> destination) => whole.Read(offset + start, destination);
    }
}
