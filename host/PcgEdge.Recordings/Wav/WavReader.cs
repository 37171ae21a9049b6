using System.Buffers.Binary;
using System.Text;
using PcgEdge.Recordings.Channels;
using PcgEdge.Recordings.Storage;
using static System.FormattableString;

namespace PcgEdge.Recordings.Wav;

/// <summary>Reads RIFF, RIFX and RF64 WAV files, including those whose recorder never finished them.</summary>
internal sealed class WavReader
{
    private const int RiffHeaderBytes = 12;
    private const int ChunkHeaderBytes = 8;
    private const int MostChunks = 4096;

    // Less than this after the declared samples is taken for padding or a tag.
    private const double ShortestUndeclaredS = 0.25;

    private readonly string _path;
    private readonly ByteSource _source;
    private readonly bool _bigEndian;
    private readonly List<string> _warnings = [];

    private WavReader(string path, ByteSource source)
    {
        _path = path;
        _source = source;
        _bigEndian = source.Peek(0, 4).AsSpan().SequenceEqual("RIFX"u8);
    }

    public static bool Recognises(ReadOnlySpan<byte> head) =>
        head.Length >= RiffHeaderBytes && head[8..].StartsWith("WAVE"u8)
        && (head.StartsWith("RIFF"u8) || head.StartsWith("RIFX"u8) || head.StartsWith("RF64"u8) || head.StartsWith("BW64"u8));

    /// <summary>The file's channels, or null when its samples are compressed.</summary>
    public static ChannelSet? Read(string path, ByteSource source) => new WavReader(path, source).Read();

    private ChannelSet? Read()
    {
        (WavFormat format, Chunk data) = FindChunks();
        if (format.Coding is not { } coding)
        {
            return null;
        }

        if (format.MayBeLowAligned && HighBytesAreUnused(data.Start))
        {
            coding = SampleCoding.Int24InLowBytesOf32;
        }

        int frameBytes = coding.Group().Bytes * format.Channels;
        long frames = DataBytes(data, frameBytes * format.RateHz) / frameBytes;
        RecordingLimits.CheckDuration(_path, frames / format.RateHz);
        return new ChannelSet(
            [.. Enumerable.Range(0, format.Channels).Select(slot =>
                new Channel("", new PackedSignal(_source, new PackedLayout(coding, data.Start, format.Channels, slot), format.RateHz, frames)))],
            _warnings)
        {
            AudioStep = coding.Group().Bits == 0 ? 0 : 1 / coding.FullScale(),
        };
    }

    private (WavFormat Format, Chunk Data) FindChunks()
    {
        WavFormat? format = null;
        Chunk? data = null;
        long? largeDataBytes = null;
        Chunk? next = ChunkAt(RiffHeaderBytes);
        for (int count = 0; count < MostChunks && next is { } chunk; count++, next = ChunkAfter(chunk))
        {
            if (chunk.Id == "fmt ")
            {
                format ??= WavFormat.Parse(_path, _source.Peek(chunk.Start, (int)Math.Min(chunk.Bytes, WavFormat.ExtensibleBytes)), _bigEndian);
            }
            else if (chunk.Id == "ds64" && _source.Peek(chunk.Start + 8, 8) is { Length: 8 } size)
            {
                largeDataBytes = Math.Clamp(BinaryPrimitives.ReadInt64LittleEndian(size), 0, long.MaxValue / 2);
            }
            else if (chunk.Id == "data")
            {
                data ??= chunk.Bytes == uint.MaxValue ? chunk with { Bytes = largeDataBytes ?? chunk.Bytes } : chunk;
            }

            if (format is not null && data is not null)
            {
                return (format, data);
            }
        }

        throw new InputException(_path, $"The WAV file is damaged or cut short: it has no {(format is null ? "format" : "data")} chunk.");
    }

    private long DataBytes(Chunk data, double bytesPerS)
    {
        long present = _source.Length - data.Start;
        if (data.Bytes == present)
        {
            return present;
        }

        if (data.Bytes < present && !SamplesFollow(data, data.Bytes == 0 ? 0 : ShortestUndeclaredS * bytesPerS))
        {
            return data.Bytes;
        }

        // Recorders that cannot seek write zero or a number near 2^31 or 2^32.
        string declared = data.Bytes is 0 or (>= 0x7FFF0000 and <= 0x80000000) or (>= 0xFFFF0000 and <= 0xFFFFFFFF)
            ? "no length"
            : Invariant($"a length of {data.Bytes / bytesPerS:0.###} s");
        _warnings.Add(Invariant($"The WAV header gives {declared}, as after a power cut or an interrupted copy; the {present / bytesPerS:0.###} s in the file were read."));
        return present;
    }

    // A recorder that updates its header now and then leaves samples beyond the declared length when it is cut off.
    private bool SamplesFollow(Chunk data, double fewestBytes)
    {
        long end = data.Start + data.Bytes;
        if (_source.Length - end <= fewestBytes || (ChunkAfter(data) is { } chunk && Fits(chunk)))
        {
            return false;
        }

        ReadOnlySpan<byte> after = _source.Peek(end, 4096);
        return data.Bytes == 0 || (after.ContainsAnyExcept((byte)0) && !after.StartsWith("ID3"u8) && !after.StartsWith("TAG"u8));
    }

    // ALSA puts 24 bits in the low three bytes of four, and fills the fourth with zero or the sign.
    private bool HighBytesAreUnused(long start)
    {
        byte[] bytes = _source.Peek(start, 1 << 16);
        IEnumerable<int> samples = Enumerable.Range(0, bytes.Length / 4);
        return samples.All(i => bytes[(4 * i) + 3] is 0 or 255) && samples.Any(i => bytes[4 * i] != 0);
    }

    // An odd-sized chunk should be followed by a pad byte, but some writers leave it out.
    private Chunk? ChunkAfter(Chunk chunk)
    {
        long end = chunk.Start + chunk.Bytes;
        Chunk? padded = ChunkAt(end + (chunk.Bytes % 2));
        return chunk.Bytes % 2 == 1 && ChunkAt(end) is { } unpadded && (unpadded.Id is "fmt " or "data" || Fits(unpadded)) ? unpadded : padded;
    }

    private bool Fits(Chunk chunk) => chunk.Start + chunk.Bytes <= _source.Length;

    private Chunk? ChunkAt(long offset)
    {
        ReadOnlySpan<byte> header = _source.Peek(offset, ChunkHeaderBytes);
        if (header.Length < ChunkHeaderBytes || header[..4].ContainsAnyExceptInRange((byte)' ', (byte)'~'))
        {
            return null;
        }

        uint bytes = _bigEndian ? BinaryPrimitives.ReadUInt32BigEndian(header[4..]) : BinaryPrimitives.ReadUInt32LittleEndian(header[4..]);
        return new Chunk(Encoding.ASCII.GetString(header[..4]), offset + ChunkHeaderBytes, bytes);
    }

    private sealed record Chunk(string Id, long Start, long Bytes);
}
