using System;

namespace PcgEdge.Protocol;

/// <summary>
/// Finds the host's commands in a stream of bytes. A command frame has one word: the command (8 bits) and its argument (16).
/// The caller reads into <see cref="Bytes"/> and calls <see cref="Take"/> when it is full, so junk costs a bounded time per call.
/// </summary>
internal sealed class CommandReader
{
    public const int FrameBytes = Wire.OverheadBytes + Wire.WordBytes;

    public readonly byte[] Bytes = new byte[FrameBytes];

    /// <summary>How many of <see cref="Bytes"/> are filled.</summary>
    public int Count;

    /// <summary>The argument of the command last taken.</summary>
    public int Argument;

    private readonly int _openingWord = Wire.OpeningWord(FrameKind.Command);
    private readonly int _openingCrc = Crc24.Next(Crc24.Initial, Wire.OpeningWord(FrameKind.Command));

    /// <summary>Returns the command in the full buffer, or none, having dropped the bytes that cannot start one.</summary>
    public Command Take()
    {
        byte[] bytes = Bytes;
        if (Wire.WordAt(bytes, 0) != _openingWord)
        {
            DropToNextSync(bytes);
            return Command.None;
        }

        int word = Wire.WordAt(bytes, Wire.PayloadAt);
        if (Crc24.Next(Crc24.Next(_openingCrc, Wire.WordAt(bytes, Wire.WordBytes)), word) != Wire.WordAt(bytes, FrameBytes - Wire.WordBytes))
        {
            // Spoiling the sync leaves the search for the next one to the next call, which keeps this one short.
            bytes[0] = 0;
            return Command.None;
        }

        Count = 0;
        Argument = word & 0xFFFF;
        return (Command)(word >> 16);
    }

    private void DropToNextSync(byte[] bytes)
    {
        const int MostDropped = 8;
        int from = 1;
        while (from < MostDropped && bytes[from] != Wire.FirstSyncByte)
        {
            from++;
        }

        Count = FrameBytes - from;
        Array.Copy(bytes, from, bytes, 0, Count);
    }
}
