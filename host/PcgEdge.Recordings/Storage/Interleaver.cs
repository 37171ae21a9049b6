using System.Runtime.InteropServices;

namespace PcgEdge.Recordings.Storage;

/// <summary>Writes channels of one rate as frames, a block at a time.</summary>
internal static class Interleaver
{
    private const int BlockFrames = 1 << 13;

    /// <summary>Writes as many frames as the first channel has; a shorter channel is filled out with NaN.</summary>
    /// <param name="stream">Where the frames go.</param>
    /// <param name="channels">The channels.</param>
    /// <param name="encode">Turns a channel's index and its next sample into what is stored.</param>
    public static void Write<T>(Stream stream, Signal[] channels, Func<int, float, T> encode)
        where T : struct
    {
        float[] samples = new float[BlockFrames];
        T[] frames = new T[BlockFrames * channels.Length];
        for (long start = 0; start < channels[0].Length; start += BlockFrames)
        {
            int count = (int)Math.Min(BlockFrames, channels[0].Length - start);
            for (int channel = 0; channel < channels.Length; channel++)
            {
                int present = (int)Math.Clamp(channels[channel].Length - start, 0, count);
                channels[channel].Read(Math.Min(start, channels[channel].Length), samples.AsSpan(0, present));
                for (int i = 0; i < count; i++)
                {
                    frames[(i * channels.Length) + channel] = encode(channel, i < present ? samples[i] : float.NaN);
                }
            }

            stream.Write(MemoryMarshal.AsBytes(frames.AsSpan(0, count * channels.Length)));
        }
    }
}
