using System;

namespace PcgEdge.Protocol;

/// <summary>
/// Finds the host's commands in a stream of bytes. A command frame has one word: the command (8 bits) and its argument (16).
/// The caller reads into <see cref="Bytes"/> and calls <see cref="Take"/> while it is full. Each call does a short, bounded part of the work.
/// </summary>
internal sealed class CommandReader
{
    public const int FrameBytes = Wire.OverheadBytes + Wire.WordBytes;

    private const int MostDroppedAtOnce = 4;

    public readonly byte[] Bytes = new byte[FrameBytes];

    /// <summary>How many of <see cref="Bytes"/> are filled.</summary>
    public int Count;

    private readonly int _openingWord = Wire.OpeningWord(FrameKind.Command);
    private readonly int _openingCrc = Crc24.Shift(Crc24.Initial ^ Wire.OpeningWord(FrameKind.Command));
    private int _at;
    private int _crc;
    private int _word;

    /// <summary>The argument of the command last taken.</summary>
    public int Argument => _word & 0xFFFF;

    /// <summary>Checks one more word of the full buffer. Returns the command after the last, and otherwise none.</summary>
    public Command Take()
    {
        int at = _at, word = Wire.WordAt(Bytes, at);
        if (at == 0)
        {
            Open(word);
            return Command.None;
        }

        if (at != FrameBytes - Wire.WordBytes)
        {
            _crc = Crc24.Shift(_crc ^ word);
            _word = word;
            _at = at + Wire.WordBytes;
            return Command.None;
        }

        _at = 0;
        if (word != _crc)
        {
            // Spoiling the sync leaves the search for the next one to the next call.
            Bytes[0] = 0;
            return Command.None;
        }

        Count = 0;
        return (Command)(_word >> 16);
    }

    /// <summary>Accepts the start of a frame, or drops bytes up to the next that could start one.</summary>
    private void Open(int word)
    {
        if (word == _openingWord)
        {
            _crc = _openingCrc;
            _at = Wire.WordBytes;
            return;
        }

        byte[] bytes = Bytes;
        int from = 1;
        while (from < MostDroppedAtOnce && bytes[from] != Wire.FirstSyncByte)
        {
            from++;
        }

        Array.Copy(bytes, from, bytes, 0, Count = FrameBytes - from);
    }
}
