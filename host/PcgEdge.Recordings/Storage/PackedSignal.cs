using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PcgEdge.Recordings.Storage;

/// <summary>Where one channel's samples lie among interleaved frames, and what their codes mean.</summary>
/// <param name="Coding">The samples' form.</param>
/// <param name="Offset">The first frame's position in bytes.</param>
/// <param name="FrameSamples">The samples in a frame, of all channels.</param>
/// <param name="Slot">This channel's first sample, counted from the first frame's start.</param>
internal sealed record PackedLayout(SampleCoding Coding, long Offset, int FrameSamples, long Slot)
{
    /// <summary>How many samples in a row this channel has in each frame.</summary>
    public int PerFrame { get; init; } = 1;

    /// <summary>The code for zero.</summary>
    public double Baseline { get; init; }

    /// <summary>The value of one code step.</summary>
    public double Scale { get; init; } = 1 / Coding.FullScale();

    /// <summary>The code that marks an invalid sample; NaN for none.</summary>
    public double InvalidCode { get; init; } = double.NaN;
}

/// <summary>A channel that is decoded from its bytes as it is read.</summary>
internal sealed class PackedSignal(ByteSource source, PackedLayout layout, double rateHz, long length) : Signal(rateHz, length)
{
    // No sensor gives more; such values are damage or an instrument's overflow mark, and their squares would overflow.
    private const double LargestValue = 1e15;
    private const int BlockSamples = 1 << 16;

    /// <summary>The value as a sample: NaN if it is infinite or absurdly large.</summary>
    public static float ToSample(double value) => Math.Abs(value) <= LargestValue ? (float)value : float.NaN;

    private protected override void ReadInside(long start, Span<float> destination)
    {
        (int groupSamples, int groupBytes, _) = layout.Coding.Group();
        int blockLength = Math.Max(1, BlockSamples / layout.FrameSamples) * layout.PerFrame;
        for (int done = 0; done < destination.Length; done += blockLength)
        {
            Span<float> block = destination.Slice(done, Math.Min(blockLength, destination.Length - done));
            long first = IndexInFile(start + done);
            long firstGroup = first / groupSamples;
            int byteCount = (int)((IndexInFile(start + done + block.Length - 1) / groupSamples) + 1 - firstGroup) * groupBytes;
            long offset = layout.Offset + (firstGroup * groupBytes);

            // A packed file's last group may be short; the bytes that are missing belong to no sample.
            byte[] buffer = ArrayPool<byte>.Shared.Rent(byteCount);
            source.Read(offset, buffer.AsSpan(0, (int)Math.Min(byteCount, source.Length - offset)));
            Decode(buffer.AsSpan(0, byteCount), (int)(first % groupSamples), (int)((start + done) % layout.PerFrame), block);
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    private long IndexInFile(long sample) => layout.Slot + (sample / layout.PerFrame * layout.FrameSamples) + (sample % layout.PerFrame);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Decode(ReadOnlySpan<byte> bytes, int index, int inFrame, Span<float> block)
    {
        if (layout is { Coding: SampleCoding.Int16, PerFrame: 1, Baseline: 0, InvalidCode: double.NaN })
        {
            DecodeAudio16(MemoryMarshal.Cast<byte, short>(bytes), layout.FrameSamples, (float)layout.Scale, block);
            return;
        }

        foreach (ref float sample in block)
        {
            double code = layout.Coding.Decode(bytes, index++);
            sample = code == layout.InvalidCode ? float.NaN : ToSample((code - layout.Baseline) * layout.Scale);
            if (++inFrame == layout.PerFrame)
            {
                inFrame = 0;
                index += layout.FrameSamples - layout.PerFrame;
            }
        }
    }

    // Nearly every recording is 16-bit audio, so it has a loop of its own.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void DecodeAudio16(ReadOnlySpan<short> codes, int stride, float scale, Span<float> block)
    {
        int i = 0;
        for (; stride == 1 && i <= block.Length - Vector<short>.Count; i += Vector<short>.Count)
        {
            Vector.Widen(new Vector<short>(codes[i..]), out Vector<int> low, out Vector<int> high);
            (Vector.ConvertToSingle(low) * scale).CopyTo(block[i..]);
            (Vector.ConvertToSingle(high) * scale).CopyTo(block[(i + Vector<int>.Count)..]);
        }

        for (; i < block.Length; i++)
        {
            block[i] = codes[i * stride] * scale;
        }
    }
}
