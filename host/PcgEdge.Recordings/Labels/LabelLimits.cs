using static System.FormattableString;

namespace PcgEdge.Recordings.Labels;

/// <summary>Bounds the memory that a label file can take.</summary>
internal static class LabelLimits
{
    // The longest recording has 3.8 million states at 220 bpm.
    private const int MostRows = 5_000_000;

    public static void CheckCount(string path, int rows)
    {
        if (rows >= MostRows)
        {
            throw new InputException(path, Invariant($"It has more than the limit of {MostRows} labels."));
        }
    }
}
