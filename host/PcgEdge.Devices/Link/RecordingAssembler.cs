using PcgEdge.Core;
using PcgEdge.Protocol;

namespace PcgEdge.Devices.Link;

/// <summary>
/// Joins a source's samples and gaps into two unbroken channels, on a clock that starts with the first of them. Counts become
/// ±1 for the converter's full scale, and whatever is missing or invalid becomes NaN.
/// </summary>
internal sealed class RecordingAssembler
{
    private const float HalfScale = (SamplesPayload.SampleMask + 1) / 2;

    private readonly List<short> _pcg = [];
    private readonly List<short> _ecg = [];

    /// <summary>The source's time of the first sample, once there is one.</summary>
    public long? StartMs { get; private set; }

    /// <summary>At <see cref="HeartMonitor.PcgRateHz"/>.</summary>
    public float[] Pcg => Scale(_pcg, _pcg.Count);

    /// <summary>At <see cref="HeartMonitor.EcgRateHz"/>; null when no samples had an ECG.</summary>
    public float[]? Ecg => _ecg.Count == 0 ? null : Scale(_ecg, _pcg.Count / HeartMonitor.TicksPerEcgSample);

    /// <summary>Takes any event, and passes over those that are neither samples nor a gap.</summary>
    public void Add(SourceEvent next)
    {
        if (next is GapEvent gap)
        {
            StartMs ??= gap.StartMs;
            Pad(_pcg, gap.StartMs + gap.LengthMs - StartMs.Value);
        }
        else if (next is SamplesEvent samples)
        {
            StartMs ??= samples.StartMs;
            Pad(_pcg, samples.StartMs - StartMs.Value);
            if (samples.Ecg.Length > 0)
            {
                Pad(_ecg, _pcg.Count / HeartMonitor.TicksPerEcgSample);
                _ecg.AddRange(samples.Ecg);
            }

            _pcg.AddRange(samples.Pcg);
        }
    }

    private static void Pad(List<short> counts, long length) => counts.AddRange(Enumerable.Repeat((short)Sample.Invalid, checked((int)(length - counts.Count))));

    private static float[] Scale(List<short> counts, int length)
    {
        float[] samples = new float[length];
        for (int i = 0; i < length; i++)
        {
            samples[i] = i >= counts.Count || counts[i] == Sample.Invalid ? float.NaN : counts[i] / HalfScale - 1;
        }

        return samples;
    }
}
