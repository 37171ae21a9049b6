using System;

namespace PcgEdge.Core;

/// <summary>
/// The last 1.5 s of the PCG as frames of 24 ms: each band's level, their smoothed sum, and its Shannon envelope. The peaks
/// of the sum are the lobes, the only places where a heart sound is looked for.
/// </summary>
internal sealed class Envelope
{
    internal const int FrameMs = 24;
    internal const int Length = 64;
    internal const int Mask = Length - 1;

    /// <summary>The frames either side of a peak that describe its lobe.</summary>
    internal const int Reach = 4;

    /// <summary>Heights weigh three levels by 4 in all and three frames by 4 in all.</summary>
    internal const int HeightPerLevel = 16;

    // 8 dB a second: slow beside a beat, yet a bang is forgotten within three beats.
    private const int TopFallPerFrame = 8;

    // Shannon energy, -e ln e as a percentage of its maximum, for an energy e that starts at that maximum (1 / 2.718) and
    // falls by 2 levels an entry. It lifts middling sounds towards the loudest and leaves faint ones near zero.
    private readonly sbyte[] _shannonPercent =
    {
        100, 99, 95, 90, 85, 78, 72, 66, 60, 54, 48, 43, 38, 34, 30, 27, 24, 21, 18, 16,
        14, 12, 11, 9, 8, 7, 6, 5, 5, 4, 3, 3, 3, 2, 2, 2, 1, 1, 1, 1,
    };

    /// <summary>The low, middle and high band's level in <see cref="Lanes"/>, by frame.</summary>
    internal readonly long[] Levels = new long[Length];

    /// <summary>The Shannon envelope, by frame.</summary>
    internal readonly sbyte[] Shannon = new sbyte[Length];

    /// <summary>The sum of <see cref="Levels"/>, of which <see cref="Filled"/> have been written.</summary>
    internal long LevelSum;

    internal int Filled;

    /// <summary>The number of the newest frame. It only indexes the rings and is subtracted from, so it may wrap.</summary>
    internal int Frame;

    /// <summary>The smoothed height of the frame before the newest, and the falling peak and running mean of that height.</summary>
    internal int Height, Top, MeanHeight;

    private readonly BandFilter _bands;
    private readonly Logarithm _logarithm = new Logarithm();
    private int _sum0, _sum1, _sum2;
    private int _height2;

    internal Envelope(BandFilter bands) => _bands = bands;

    /// <summary>The time of the middle of a frame's sound: the filters delay it by 8 ms.</summary>
    internal static int TimeMs(int frame) => unchecked((frame * FrameMs) + 4);

    internal void Reset()
    {
        Array.Clear(Levels, 0, Length);
        Array.Clear(Shannon, 0, Length);
        LevelSum = 0;
        Frame = -1;
        Filled = Height = Top = MeanHeight = _sum0 = _sum1 = _sum2 = _height2 = 0;
    }

    /// <summary>Ends a frame by taking the bands' energies.</summary>
    internal void CloseFrame()
    {
        BandFilter bands = _bands;
        Logarithm logarithm = _logarithm;
        int low = logarithm.Level(bands.LowEnergy), mid = logarithm.Level(bands.MidEnergy), high = logarithm.Level(bands.HighEnergy);
        bands.LowEnergy = bands.MidEnergy = bands.HighEnergy = 0;

        long levels = low + ((long)mid << Lanes.Second) + ((long)high << Lanes.Third);
        int at = ++Frame & Mask;
        LevelSum += levels - Levels[at];
        Levels[at] = levels;
        _sum0 = low + low + mid + high;
    }

    /// <summary>Stands in for <see cref="CloseFrame"/> after the stream's end, so that its last lobe can be described.</summary>
    internal void RepeatFrame()
    {
        long levels = Levels[Frame & Mask];
        int at = ++Frame & Mask;
        LevelSum += levels - Levels[at];
        Levels[at] = levels;
    }

    /// <summary>Smooths the newest frame into the envelopes.</summary>
    /// <returns>The height of the frame two before the newest if that is a lobe's peak, else 0.</returns>
    internal int FindPeak()
    {
        int newest = _sum0;
        if (Filled < Length && Filled++ == 0)
        {
            _sum1 = _sum2 = newest;
            Height = _height2 = MeanHeight = 4 * newest;
        }

        int height = newest + (2 * _sum1) + _sum2;
        _sum2 = _sum1;
        _sum1 = newest;
        MeanHeight += (height - MeanHeight) >> 5;

        int top = Top - TopFallPerFrame;
        if (height > top)
        {
            top = height;
        }

        Top = top;
        int below = (top - height) / (2 * HeightPerLevel);
        Shannon[(Frame - 1) & Mask] = below < 40 ? _shannonPercent[below] : (sbyte)0;

        int peak = Height;
        bool isPeak = peak >= height && peak > _height2 && Filled > Reach + 2;
        _height2 = peak;
        Height = height;
        return isPeak ? peak : 0;
    }
}
