using System.Text;
using PcgEdge.Recordings.Storage;
using static System.FormattableString;

namespace PcgEdge.Recordings;

/// <summary>Writes WFDB records.</summary>
public static class WfdbWriter
{
    private const short InvalidCode = short.MinValue;

    /// <summary>
    /// Writes <c>NAME.dat</c> in format 16 and then <c>NAME.hea</c>. NaN becomes the invalid-sample code. The ECG is brought
    /// to the PCG's rate, because WFDB tools read a record of mixed rates at the lowest by default. Any character that WFDB
    /// forbids in a record's name becomes an underscore.
    /// </summary>
    /// <param name="recording">What to write.</param>
    /// <param name="create">Opens a file by its name. Each stream is disposed before the next is asked for.</param>
    public static void Write(Recording recording, Func<string, Stream> create)
    {
        string name = string.Concat(recording.Name.DefaultIfEmpty('_').Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '_'));
        Signal pcg = recording.Pcg;
        Signal[] signals = recording.Ecg is { } ecg ? [pcg, ecg.Resample(pcg.RateHz)] : [pcg];
        double[] gains = [.. signals.Select(Gain)];
        short?[] firstCodes = new short?[signals.Length];
        short[] checksums = new short[signals.Length];
        using (Stream data = create(name + ".dat"))
        {
            Interleaver.Write(data, signals, (channel, sample) =>
            {
                short code = float.IsFinite(sample) ? (short)Math.Clamp(Math.Round(sample * gains[channel]), -short.MaxValue, short.MaxValue) : InvalidCode;
                firstCodes[channel] ??= code;
                checksums[channel] += code;
                return code;
            });
        }

        // NU is WFDB's mark for a signal with no physical unit.
        IEnumerable<string> lines = signals.Select((_, i) =>
            Invariant($"{name}.dat 16 {gains[i]}(0)/NU 16 0 {firstCodes[i] ?? 0} {checksums[i]} 0 {(i == 0 ? "PCG" : "ECG")}\n"));
        using Stream header = create(name + ".hea");
        header.Write(Encoding.ASCII.GetBytes(Invariant($"{name} {signals.Length} {pcg.RateHz} {pcg.Length}\n") + string.Concat(lines)));
    }

    // A power of two, so that samples which came from an ADC of up to 16 bits are stored exactly.
    private static double Gain(Signal signal)
    {
        float peak = 0;
        float[] block = new float[1 << 13];
        for (long start = 0; start < signal.Length; start += block.Length)
        {
            Span<float> samples = block.AsSpan(0, (int)Math.Min(block.Length, signal.Length - start));
            signal.Read(start, samples);
            foreach (float sample in samples)
            {
                peak = float.IsFinite(sample) ? Math.Max(peak, Math.Abs(sample)) : peak;
            }
        }

        return peak == 0 ? 1 : Math.Pow(2, Math.Floor(Math.Log2(32768.0 / peak)));
    }
}
