namespace PcgEdge.Core;

/// <summary>The scale on which the detector compares sizes: base-2 logarithms in Q8, so that gain is only an offset.</summary>
internal static class Octaves
{
    /// <summary>A factor of two.</summary>
    internal const int One = 256;

    /// <summary>The logarithm of a number from 256 up: exact at powers of two and straight between, so at most 0.1 octave low.</summary>
    internal static int Of(int value)
    {
        int shift = value >= 1 << 20 ? 12 : 0;
        if (value >> shift >= 1 << 14)
        {
            shift += 6;
        }

        if (value >> shift >= 1 << 11)
        {
            shift += 3;
        }

        if (value >> shift >= 1 << 9)
        {
            shift += value >> shift >= 1 << 10 ? 2 : 1;
        }

        return ((shift + 7) << 8) + (value >> shift);
    }
}
