using System.Globalization;
using System.Text;
using PcgEdge.Recordings.Labels;
using PcgEdge.Recordings.Storage;

namespace PcgEdge.Recordings.Wfdb;

/// <summary>
/// Reads the beats of an annotation file in MIT format: 16-bit words, each a 6-bit code and a 10-bit number that is
/// usually the samples since the annotation before.
/// </summary>
internal static class WfdbAnnotations
{
    private const int Skip = 59;
    private const int Aux = 63;
    private const string ResolutionNote = "## time resolution:";

    public static List<double> ReadBeats(string path, ICollection<string>? warnings)
    {
        List<double> ticks = [];
        double? rateHz = null;
        using BinaryReader reader = new(new BufferedStream(InputFile.Open(path)));
        try
        {
            long time = 0;
            for (int word = reader.ReadUInt16(); word != 0; word = reader.ReadUInt16())
            {
                (int code, int number) = (word >> 10, word & 1023);
                if (code == Skip)
                {
                    // A signed 32-bit step with its high half first.
                    time += (reader.ReadInt16() << 16) | reader.ReadUInt16();
                }
                else if (code == Aux)
                {
                    string note = Encoding.Latin1.GetString(reader.ReadBytes(number + (number % 2)));
                    rateHz ??= Resolution(note);
                }
                else if (code < Skip)
                {
                    time += number;
                    if (IsBeat(code))
                    {
                        LabelLimits.CheckCount(path, ticks.Count);
                        ticks.Add(time);
                    }
                }
            }
        }
        catch (EndOfStreamException)
        {
            warnings?.Add("The annotation file is cut short; the beats before the cut were read.");
        }

        double ticksPerS = rateHz ?? WfdbHeader.Read(WfdbHeader.Beside(path)
            ?? throw new InputException(path, "Its times count samples, and the header (.hea) that gives their rate is not beside it.")).FrameRateHz;
        return ticksPerS >= 1 ? ticks.ConvertAll(tick => tick / ticksPerS) : throw new InputException(path, "Its sampling frequency is below 1 Hz.");
    }

    // N L R a V F J A S E j / Q, then B, ?, e, n, f and r. The rest mark rhythms, noise, waves and comments.
    private static bool IsBeat(int code) => code is (>= 1 and <= 13) or 25 or 30 or 34 or 35 or 38 or 41;

    private static double? Resolution(string note) =>
        note.StartsWith(ResolutionNote, StringComparison.Ordinal)
        && double.TryParse(note.AsSpan(ResolutionNote.Length).TrimEnd('\0'), NumberStyles.Float, CultureInfo.InvariantCulture, out double rateHz)
        && double.IsFinite(rateHz) ? rateHz : null;
}
