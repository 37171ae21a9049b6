using System;
using System.Device.Adc;
using nanoFramework.Hardware.Esp32;
using PcgEdge.Core;
using PcgEdge.Protocol;

namespace PcgEdge.Firmware;

/// <summary>
/// The sampling loop. Every tick has an absolute deadline on the microsecond clock, so a late tick never moves the next one. The
/// clock is cut to 32 bits and only ever subtracted, which is exact across its wrap.
/// </summary>
internal sealed class Sampler(Board board, Stethoscope owner, HeartMonitor monitor, BeatQueue beats)
{
    public const int TickUs = 1000;

    /// <summary>A sample taken this long after its deadline counts as late. One a whole tick late is not taken, and counts as missed.</summary>
    private const int LateUs = 250;

    private const int FirstBlockAt = Wire.PayloadAt + Wire.WordBytes;
    private const int BlockBytes = SamplesPayload.BlockWords * Wire.WordBytes;

    /// <summary>True while an ECG is fitted and both its leads are on.</summary>
    public bool EcgConnected;

    public int LateTicks;
    public int MissedTicks;

    private readonly AdcChannel _pcg = board.Pcg;
    private readonly AdcChannel _ecg = board.Ecg;
    private readonly int _noEcg = board.HasEcg ? Sample.Invalid : Sample.Absent;
    private readonly byte[] _block = new byte[BlockBytes];
    private int _frameStartUs;
    private HeartEventKind _heard;

    /// <summary>How far the clock is past the start of the frame under way.</summary>
    public int FrameAgeUs => (int)HighResTimer.GetCurrent() - _frameStartUs;

    /// <summary>Sets the first deadline, far enough ahead for the slowest board to reach it.</summary>
    public void Start() => _frameStartUs = (int)HighResTimer.GetCurrent() + 4 * TickUs;

    /// <summary>Queues the event that the last spare tick left, if any.</summary>
    public void PassOnEvent()
    {
        if (_heard != HeartEventKind.None)
        {
            beats.Add(_heard);
            _heard = HeartEventKind.None;
        }
    }

    /// <summary>Samples one frame into the core and into a writer that has its time word. The owner has each spare tick but the last.</summary>
    /// <remarks>
    /// This is <see cref="StreamFrame"/> with the core added and its calls written out: the interpreter inlines nothing, and those
    /// calls and their index sums would take a fifth of what the core leaves of the budget. Each tick waits, converts and feeds the
    /// core; the packing is spread so that no tick is long.
    /// </remarks>
    public void AnalyseFrame(FrameWriter frame)
    {
        int crc = frame.Crc, at = FirstBlockAt, startUs = _frameStartUs;
        int us, even, odd, ecg, nextEcg, word;
        byte[] bytes = frame.Bytes, packed = _block;
        AdcChannel pcg = _pcg;
        HeartMonitor core = monitor;
        for (int block = 0; ; block++)
        {
            while ((us = (int)HighResTimer.GetCurrent() - startUs) < 0) { }
            if (us >= LateUs || (even = pcg.ReadValue()) == 0) { even = ReadIrregular(us); }
            if (even < 0 || !EcgConnected || (ecg = _ecg.ReadValue()) <= 0 || ecg >= Board.ClipHigh) { ecg = _noEcg; }
            core.Tick(even, ecg);

            while ((us = (int)HighResTimer.GetCurrent() - startUs) < TickUs) { }
            if (us >= TickUs + LateUs || (odd = pcg.ReadValue()) == 0) { odd = ReadIrregular(us - TickUs); }
            core.Tick(odd, 0);
            crc = Crc24.Shift(crc ^ (word = even << 12 | odd & 0xFFF));
            packed[0] = (byte)(word >> 16);
            packed[1] = (byte)(word >> 8);
            packed[2] = (byte)word;

            while ((us = (int)HighResTimer.GetCurrent() - startUs) < 2 * TickUs) { }
            if (us >= 2 * TickUs + LateUs || (even = pcg.ReadValue()) == 0) { even = ReadIrregular(us - 2 * TickUs); }
            core.Tick(even, 0);

            while ((us = (int)HighResTimer.GetCurrent() - startUs) < 3 * TickUs) { }
            if (us >= 3 * TickUs + LateUs || (odd = pcg.ReadValue()) == 0) { odd = ReadIrregular(us - 3 * TickUs); }
            core.Tick(odd, 0);
            crc = Crc24.Shift(crc ^ (word = even << 12 | odd & 0xFFF));
            packed[3] = (byte)(word >> 16);
            packed[4] = (byte)(word >> 8);
            packed[5] = (byte)word;

            // The core only filters on this tick, at a low and fixed cost, so there is room for the spare tick's event.
            if (_heard != HeartEventKind.None) { beats.Add(_heard); }

            while ((us = (int)HighResTimer.GetCurrent() - startUs) < 4 * TickUs) { }
            if (us >= 4 * TickUs + LateUs || (even = pcg.ReadValue()) == 0) { even = ReadIrregular(us - 4 * TickUs); }
            if (even < 0 || !EcgConnected || (nextEcg = _ecg.ReadValue()) <= 0 || nextEcg >= Board.ClipHigh) { nextEcg = _noEcg; }
            core.Tick(even, nextEcg);

            while ((us = (int)HighResTimer.GetCurrent() - startUs) < 5 * TickUs) { }
            if (us >= 5 * TickUs + LateUs || (odd = pcg.ReadValue()) == 0) { odd = ReadIrregular(us - 5 * TickUs); }
            core.Tick(odd, 0);
            crc = Crc24.Shift(crc ^ (word = even << 12 | odd & 0xFFF));
            packed[6] = (byte)(word >> 16);
            packed[7] = (byte)(word >> 8);
            packed[8] = (byte)word;

            while ((us = (int)HighResTimer.GetCurrent() - startUs) < 6 * TickUs) { }
            if (us >= 6 * TickUs + LateUs || (even = pcg.ReadValue()) == 0) { even = ReadIrregular(us - 6 * TickUs); }
            core.Tick(even, 0);
            crc = Crc24.Shift(crc ^ (word = ecg << 12 | nextEcg & 0xFFF));
            packed[9] = (byte)(word >> 16);
            packed[10] = (byte)(word >> 8);
            packed[11] = (byte)word;

            while ((us = (int)HighResTimer.GetCurrent() - startUs) < 7 * TickUs) { }
            if (us >= 7 * TickUs + LateUs || (odd = pcg.ReadValue()) == 0) { odd = ReadIrregular(us - 7 * TickUs); }
            _heard = core.Tick(odd, 0);
            crc = Crc24.Shift(crc ^ (word = even << 12 | odd & 0xFFF));
            packed[12] = (byte)(word >> 16);
            packed[13] = (byte)(word >> 8);
            packed[14] = (byte)word;

            Array.Copy(packed, 0, bytes, at, BlockBytes);
            startUs += SamplesPayload.BlockTicks * TickUs;
            if (block == SamplesPayload.Blocks - 1)
            {
                frame.Crc = crc;
                _frameStartUs = startUs;
                return;
            }

            at += BlockBytes;
            owner.UseSpareTick(block);
        }
    }

    /// <summary>The same frame without the core, for a slow board. The owner gets a tick that has nothing to pack.</summary>
    public void StreamFrame(FrameWriter frame)
    {
        int crc = frame.Crc, at = FirstBlockAt, startUs = _frameStartUs;
        byte[] bytes = frame.Bytes;
        for (int block = 0; block < SamplesPayload.Blocks; block++)
        {
            int even = Await(startUs), ecg = ReadEcg(even);
            crc = Crc24.Put(crc, bytes, at, even << 12 | Await(startUs + TickUs) & 0xFFF);
            even = Await(startUs + 2 * TickUs);
            if (block != SamplesPayload.Blocks - 1)
            {
                owner.UseSpareTick(block);
            }

            crc = Crc24.Put(crc, bytes, at + 3, even << 12 | Await(startUs + 3 * TickUs) & 0xFFF);
            even = Await(startUs + 4 * TickUs);
            ecg = ecg << 12 | ReadEcg(even) & 0xFFF;
            crc = Crc24.Put(crc, bytes, at + 6, even << 12 | Await(startUs + 5 * TickUs) & 0xFFF);
            even = Await(startUs + 6 * TickUs);
            crc = Crc24.Put(crc, bytes, at + 9, ecg);
            crc = Crc24.Put(crc, bytes, at + 12, even << 12 | Await(startUs + 7 * TickUs) & 0xFFF);
            at += BlockBytes;
            startUs += SamplesPayload.BlockTicks * TickUs;
        }

        frame.Crc = crc;
        _frameStartUs = startUs;
    }

    /// <summary>Waits for a deadline and returns its PCG sample.</summary>
    private int Await(int dueUs)
    {
        int lateUs, pcg;
        while ((lateUs = (int)HighResTimer.GetCurrent() - dueUs) < 0) { }
        return lateUs < LateUs && (pcg = _pcg.ReadValue()) != 0 ? pcg : ReadIrregular(lateUs);
    }

    /// <summary>The PCG sample of a tick that is late, or that is on time but read 0, which on the wire would mean no sample.</summary>
    private int ReadIrregular(int lateUs)
    {
        if (lateUs < LateUs)
        {
            return 1;
        }

        if (lateUs >= TickUs)
        {
            MissedTicks++;
            return Sample.Invalid;
        }

        LateTicks++;
        int value = _pcg.ReadValue();
        return value == 0 ? 1 : value;
    }

    /// <summary>
    /// A missed tick misses both channels. A reading at a rail is refused too: a lead that comes off sends the amplifier there before
    /// its pin is next read, and that step would pass for an R peak.
    /// </summary>
    private int ReadEcg(int pcg) => pcg > 0 && EcgConnected && _ecg.ReadValue() is > 0 and < Board.ClipHigh and var value ? value : _noEcg;
}
