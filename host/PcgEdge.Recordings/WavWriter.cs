using System.Text;
using PcgEdge.Recordings.Storage;
using PcgEdge.Recordings.Wav;

namespace PcgEdge.Recordings;

/// <summary>The sample formats that <see cref="WavWriter"/> writes.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1720", Justification = "Float32 is the usual name of the sample format.")]
public enum WavEncoding
{
    /// <summary>16-bit integers, which everything plays. Samples are clipped to ±1, and NaN repeats the last valid one.</summary>
    Pcm16,

    /// <summary>32-bit floating point, which keeps every sample as it is, NaN included.</summary>
    Float32,
}

/// <summary>Writes WAV files.</summary>
public static class WavWriter
{
    /// <summary>Writes the channels at the first one's rate (to the nearest hertz) and length. The stream need not seek and is left open.</summary>
    /// <exception cref="ArgumentException">There is no channel, or the file would pass WAV's limit of 4 GB.</exception>
    public static void Write(Stream stream, IReadOnlyList<Signal> channels, WavEncoding encoding = WavEncoding.Pcm16)
    {
        ArgumentOutOfRangeException.ThrowIfZero(channels.Count, nameof(channels));
        int rateHz = (int)Math.Round(channels[0].RateHz);
        Signal[] signals = [.. channels.Select(channel => channel.Resample(rateHz))];
        WriteHeader(stream, signals.Length, rateHz, signals[0].Length, encoding);
        if (encoding == WavEncoding.Float32)
        {
            Interleaver.Write(stream, signals, (_, sample) => sample);
            return;
        }

        short[] last = new short[signals.Length];
        Interleaver.Write(stream, signals, (channel, sample) =>
            float.IsNaN(sample) ? last[channel] : last[channel] = (short)Math.Clamp(MathF.Round(sample * 32768), short.MinValue, short.MaxValue));
    }

    private static void WriteHeader(Stream stream, int channels, int rateHz, long frames, WavEncoding encoding)
    {
        bool isFloat = encoding == WavEncoding.Float32;
        int sampleBytes = isFloat ? sizeof(float) : sizeof(short);
        long dataBytes = frames * channels * sampleBytes;

        // Any format but integer PCM must have an extension size and a fact chunk.
        long riffBytes = dataBytes + (isFloat ? 50 : 36);
        if (riffBytes > uint.MaxValue)
        {
            throw new ArgumentException("The recording is too long for a WAV file, which holds 4 GB.", nameof(frames));
        }

        using BinaryWriter header = new(stream, Encoding.ASCII, leaveOpen: true);
        header.Write("RIFF"u8);
        header.Write((uint)riffBytes);
        header.Write("WAVEfmt "u8);
        header.Write(WavFormat.PlainBytes + (isFloat ? 2 : 0));
        header.Write((short)(isFloat ? WavFormat.FloatTag : WavFormat.PcmTag));
        header.Write((short)channels);
        header.Write(rateHz);
        header.Write(rateHz * channels * sampleBytes);
        header.Write((short)(channels * sampleBytes));
        header.Write((short)(8 * sampleBytes));
        if (isFloat)
        {
            header.Write((short)0);
            header.Write("fact"u8);
            header.Write(sizeof(uint));
            header.Write((uint)frames);
        }

        header.Write("data"u8);
        header.Write((uint)dataBytes);
    }
}
