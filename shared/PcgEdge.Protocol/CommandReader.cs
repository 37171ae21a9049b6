using System;

namespace PcgEdge.Protocol;

/// <summary>
/// Finds the host's commands in a stream of bytes. A command frame has one word: the command (8 bits) and its argument (16).
/// The caller reads into <see cref="Bytes"/> and calls <see cref="Take"/> while it is full. Each call does a short, bounded part of the work.
/// </summary>
internal sealed class CommandReader
{
    public const int FrameBytes = Wire.OverheadBytes + Wire.WordBytes;

    private const int NotOpened = -1;

    public readonly byte[] Bytes = new byte[FrameBytes];

    /// <summary>How many of <see cref="Bytes"/> are filled.</summary>
    public int Count;

    /// <summary>The argument of the command last taken.</summary>
    public int Argument;

    private readonly int _openingWord = Wire.OpeningWord(FrameKind.Command);
    private readonly int _openingCrc = Crc24.Next(Crc24.Initial, Wire.OpeningWord(FrameKind.Command));
    private int _crc = NotOpened;

    /// <summary>Returns the command in the full buffer, or none while it is still checking or dropping junk.</summary>
    public Command Take()
    {
        byte[] bytes = Bytes;
        int crc = _crc;
        if (crc == NotOpened)
        {
            Open(bytes);
            return Command.None;
        }

        _crc = NotOpened;
        int word = Wire.WordAt(bytes, Wire.PayloadAt);
        if (Crc24.Next(crc, word) != Wire.WordAt(bytes, FrameBytes - Wire.WordBytes))
        {
            // Spoiling the sync leaves the search for the next one to the next call, which keeps this one short.
            bytes[0] = 0;
            return Command.None;
        }

        Count = 0;
        Argument = word & 0xFFFF;
        return (Command)(word >> 16);
    }

    /// <summary>Checks the start of a frame, or drops bytes up to the next that could start one.</summary>
    private void Open(byte[] bytes)
    {
        if (bytes[0] == Wire.FirstSyncByte && Wire.WordAt(bytes, 0) == _openingWord)
        {
            _crc = Crc24.Next(_openingCrc, Wire.WordAt(bytes, Wire.WordBytes));
            return;
        }

        const int MostDropped = 5;
        int from = 1;
        while (from < MostDropped && bytes[from] != Wire.FirstSyncByte)
        {
            from++;
        }

        Count = FrameBytes - from;
        Array.Copy(bytes, from, bytes, 0, Count);
    }
}
