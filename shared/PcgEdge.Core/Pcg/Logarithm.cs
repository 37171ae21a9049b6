namespace PcgEdge.Core;

/// <summary>Energy to level. A level is 8 log2 of an energy, so a step is 0.38 dB and a change of gain only adds a constant.</summary>
internal sealed class Logarithm
{
    private const int TableLength = 256;

    private readonly sbyte[] _table = new sbyte[TableLength];

    internal Logarithm()
    {
        // Each step up is a factor of 2^(1/8), and levels round to the nearest: 68437 is 2^(1/16) in Q16.
        long edgeQ16 = 68437;
        int level = 0;
        for (int value = 1; value < TableLength; value++)
        {
            while ((long)value << 16 >= edgeQ16)
            {
                edgeQ16 = (edgeQ16 * 71468) >> 16;
                level++;
            }

            _table[value] = (sbyte)level;
        }
    }

    /// <summary>The level of an energy from 0 to 2^52, to within 2 steps; 0 gives 0.</summary>
    internal int Level(long energy)
    {
        int level = 0;
        if (energy >= 1 << 28)
        {
            energy >>= 24;
            level = 192;
        }

        int rest = (int)energy;
        if (rest >= 1 << 16)
        {
            rest >>= 12;
            level += 96;
        }

        return rest >= 1 << 12 ? level + 64 + _table[rest >> 8] : rest >= 1 << 8 ? level + 32 + _table[rest >> 4] : level + _table[rest];
    }
}
