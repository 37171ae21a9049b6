using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PcgEdge.Recordings.Resampling;

/// <summary>
/// The common case of a small whole ratio, such as 4 kHz to 1 kHz. The input is dealt into one row for each place in the
/// step, so that a vector holds neighbouring outputs: each weight is loaded once for many, and no sum runs across lanes.
/// </summary>
internal static class Decimator
{
    /// <summary>Beyond this ratio the kernel is so long that one output at a time is as fast.</summary>
    public const int LargestFactor = 16;

    private const int Accumulators = 8;

    /// <summary>Output n is the weights applied from input n × <paramref name="factor"/> on. Returns false if any is not finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Filter(ReadOnlySpan<float> input, ReadOnlySpan<float> weights, int factor, Span<float> output)
    {
        int lanes = Vector<float>.Count;
        int group = Accumulators * lanes;

        // Each row has room for a whole last group, so the unchecked loads stay inside it.
        int rowLength = output.Length + group + (weights.Length / factor) + 1;
        float[] rows = ArrayPool<float>.Shared.Rent(factor * rowLength);
        for (int place = 0; place < factor; place++)
        {
            Deal(input[place..], factor, rows.AsSpan(place * rowLength, rowLength));
        }

        Span<Vector<float>> sums = stackalloc Vector<float>[Accumulators];
        Vector<float> total = default;
        for (int first = 0; first < output.Length; first += group)
        {
            Vector<float> a = default, b = default, c = default, d = default, e = default, f = default, g = default, h = default;
            for (int place = 0; place < factor; place++)
            {
                ref float sample = ref rows[(place * rowLength) + first];
                for (int tap = place; tap < weights.Length; tap += factor)
                {
                    Vector<float> weight = new(weights[tap]);
                    a = Accumulate(ref sample, 0, weight, a);
                    b = Accumulate(ref sample, 1, weight, b);
                    c = Accumulate(ref sample, 2, weight, c);
                    d = Accumulate(ref sample, 3, weight, d);
                    e = Accumulate(ref sample, 4, weight, e);
                    f = Accumulate(ref sample, 5, weight, f);
                    g = Accumulate(ref sample, 6, weight, g);
                    h = Accumulate(ref sample, 7, weight, h);
                    sample = ref Unsafe.Add(ref sample, 1);
                }
            }

            (sums[0], sums[1], sums[2], sums[3], sums[4], sums[5], sums[6], sums[7]) = (a, b, c, d, e, f, g, h);
            MemoryMarshal.Cast<Vector<float>, float>(sums)[..Math.Min(group, output.Length - first)].CopyTo(output[first..]);
            total += a + b + c + d + e + f + g + h;
        }

        ArrayPool<float>.Shared.Return(rows);
        return float.IsFinite(Vector.Sum(total));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Accumulate(ref float samples, int vector, Vector<float> weight, Vector<float> sum) =>
        Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref samples, (nuint)(vector * Vector<float>.Count)), weight, sum);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Deal(ReadOnlySpan<float> input, int factor, Span<float> row)
    {
        Span<float> filled = row[..((input.Length + factor - 1) / factor)];
        for (int i = 0, from = 0; i < filled.Length; i++, from += factor)
        {
            filled[i] = input[from];
        }

        row[filled.Length..].Clear();
    }
}
