using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PcgEdge.Recordings.Resampling;

/// <summary>
/// A polyphase resampler that keeps no state: each output depends only on its own window of input, so any split of the
/// reads gives the same samples. Beyond the ends and across invalid samples the nearest valid value is held, so an offset
/// causes no transient.
/// </summary>
internal sealed class ResampledSignal(Signal source, double rateHz) : Signal(rateHz, (long)Math.Round(source.Length * rateHz / source.RateHz))
{
    private const int BlockInputs = 1 << 14;

    private readonly SincKernel _kernel = SincKernel.For(source.RateHz / rateHz);
    private readonly double _step = source.RateHz / rateHz;

    private protected override void ReadInside(long start, Span<float> destination)
    {
        int blockOutputs = (int)Math.Min(destination.Length, Math.Max(BlockInputs, 4.0 * _kernel.Taps) / _step);
        float[] buffer = ArrayPool<float>.Shared.Rent((int)(blockOutputs * _step) + _kernel.Taps + 2);
        for (int done = 0; done < destination.Length; done += blockOutputs)
        {
            Span<float> block = destination.Slice(done, Math.Min(blockOutputs, destination.Length - done));
            (Int128 index, Int128 remainder) = Int128.DivRem((Int128)(start + done) * _kernel.StepNumerator, _kernel.StepDenominator);
            long advance = ((long)remainder + ((block.Length - 1) * _kernel.StepNumerator)) / _kernel.StepDenominator;
            Span<float> input = buffer.AsSpan(0, (int)advance + _kernel.Taps);
            ReadHeld((long)index - _kernel.TapsBefore, input);
            if (_kernel.StepDenominator == 1 && _kernel.StepNumerator <= Decimator.LargestFactor)
            {
                Decimate(input, block);
            }
            else
            {
                Filter(input, (long)remainder, block);
            }
        }

        ArrayPool<float>.Shared.Return(buffer);
    }

    private void ReadHeld(long start, Span<float> input)
    {
        int before = (int)Math.Max(0, -start);
        int inside = (int)Math.Min(input.Length - before, source.Length - start - before);
        source.Read(start + before, input.Slice(before, inside));
        input[..before].Fill(input[before]);
        input[(before + inside)..].Fill(input[before + inside - 1]);
    }

    private void Decimate(ReadOnlySpan<float> input, Span<float> output)
    {
        int factor = (int)_kernel.StepNumerator;
        if (Decimator.Filter(input, _kernel.Row(0), factor, output))
        {
            return;
        }

        for (int n = 0; n < output.Length; n++)
        {
            output[n] = float.IsFinite(output[n]) ? output[n] : EvaluateNearGap(input.Slice(n * factor, _kernel.Taps), 0);
        }
    }

    // The hot loop: a short run would otherwise spend most of its time in unoptimised code.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Filter(ReadOnlySpan<float> input, long remainder, Span<float> output)
    {
        SincKernel kernel = _kernel;
        long denominator = kernel.StepDenominator;
        (long wholeStep, long partStep) = Math.DivRem(kernel.StepNumerator, denominator);
        int first = 0;
        for (int n = 0; n < output.Length; n++)
        {
            ReadOnlySpan<float> window = input.Slice(first, kernel.Taps);
            float value = Evaluate(kernel, window, remainder);
            output[n] = float.IsFinite(value) ? value : EvaluateNearGap(window, remainder);
            first += (int)wholeStep;
            remainder += partStep;
            if (remainder >= denominator)
            {
                remainder -= denominator;
                first++;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Evaluate(SincKernel kernel, ReadOnlySpan<float> window, long remainder)
    {
        // The weights sum to 1, so filtering about the middle sample changes nothing but the rounding: a flat line stays
        // exactly flat, and a large offset costs no precision.
        float middle = window[kernel.TapsBefore];
        if (kernel.IsExact)
        {
            return middle + Dot(kernel.Row((int)remainder), window, middle);
        }

        double position = (double)remainder * kernel.Phases / kernel.StepDenominator;
        int phase = (int)position;
        float lower = Dot(kernel.Row(phase), window, middle);
        float upper = Dot(kernel.Row(phase + 1), window, middle);
        return middle + (lower + ((float)(position - phase) * (upper - lower)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Dot(ReadOnlySpan<float> weights, ReadOnlySpan<float> window, float level)
    {
        // Both spans are Taps long, a whole number of vector pairs, so the unchecked loads stay inside them.
        ref float weight = ref MemoryMarshal.GetReference(weights);
        ref float sample = ref MemoryMarshal.GetReference(window);
        nuint lanes = (nuint)Vector<float>.Count;
        Vector<float> offset = new(level);
        Vector<float> even = default;
        Vector<float> odd = default;
        for (nuint i = 0; i < (nuint)window.Length; i += 2 * lanes)
        {
            even = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref sample, i) - offset, Vector.LoadUnsafe(ref weight, i), even);
            odd = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref sample, i + lanes) - offset, Vector.LoadUnsafe(ref weight, i + lanes), odd);
        }

        return Vector.Sum(even + odd);
    }

    /// <summary>NaN when the input that this output stands for is invalid; otherwise the filter with the gaps held over.</summary>
    private float EvaluateNearGap(ReadOnlySpan<float> window, long remainder)
    {
        double centre = _kernel.TapsBefore + ((double)remainder / _kernel.StepDenominator);
        double halfCell = Math.Max(_step, 1) / 2;
        int cellStart = (int)Math.Floor(centre - halfCell) + 1;
        int cellEnd = Math.Max(cellStart, (int)Math.Floor(centre + halfCell));
        foreach (float sample in window[cellStart..(cellEnd + 1)])
        {
            if (!float.IsFinite(sample))
            {
                return float.NaN;
            }
        }

        float[] held = ArrayPool<float>.Shared.Rent(window.Length);
        held[cellStart] = window[cellStart];
        for (int i = cellStart - 1; i >= 0; i--)
        {
            held[i] = float.IsFinite(window[i]) ? window[i] : held[i + 1];
        }

        for (int i = cellStart + 1; i < window.Length; i++)
        {
            held[i] = float.IsFinite(window[i]) ? window[i] : held[i - 1];
        }

        float value = Evaluate(_kernel, held.AsSpan(0, window.Length), remainder);
        ArrayPool<float>.Shared.Return(held);
        return float.IsFinite(value) ? value : float.NaN;
    }
}
