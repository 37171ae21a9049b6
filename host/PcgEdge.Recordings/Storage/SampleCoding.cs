using System.Buffers.Binary;

namespace PcgEdge.Recordings.Storage;

/// <summary>How samples are laid out in bytes. Little-endian two's complement unless the name says otherwise.</summary>
internal enum SampleCoding
{
    Offset8,
    Int16,
    Offset16,
    Int24,
    Int24InLowBytesOf32,
    Int32,
    Int64,
    Float32,
    Float64,
    Int16BigEndian,
    Int24BigEndian,
    Int32BigEndian,
    Float32BigEndian,
    Float64BigEndian,
    ALaw,
    MuLaw,
    Wfdb212,
    Wfdb310,
    Wfdb311,
}

/// <summary>Decodes each <see cref="SampleCoding"/>.</summary>
internal static class SampleCodings
{
    /// <summary>The smallest run of samples that fills whole bytes, and the bits in a decoded sample (0 for floating point).</summary>
    public static (int Samples, int Bytes, int Bits) Group(this SampleCoding coding) => coding switch
    {
        SampleCoding.Offset8 => (1, 1, 8),
        SampleCoding.ALaw or SampleCoding.MuLaw => (1, 1, 16),
        SampleCoding.Int16 or SampleCoding.Offset16 or SampleCoding.Int16BigEndian => (1, 2, 16),
        SampleCoding.Int24 or SampleCoding.Int24BigEndian => (1, 3, 24),
        SampleCoding.Int24InLowBytesOf32 => (1, 4, 24),
        SampleCoding.Int32 or SampleCoding.Int32BigEndian => (1, 4, 32),
        SampleCoding.Int64 => (1, 8, 64),
        SampleCoding.Float32 or SampleCoding.Float32BigEndian => (1, 4, 0),
        SampleCoding.Float64 or SampleCoding.Float64BigEndian => (1, 8, 0),
        SampleCoding.Wfdb212 => (2, 3, 12),
        _ => (3, 4, 10),
    };

    /// <summary>The size of the most negative code; 1 for floating point.</summary>
    public static double FullScale(this SampleCoding coding) => Math.Pow(2, Math.Max(0, coding.Group().Bits - 1));

    /// <summary>How many whole samples so many bytes hold. A packed format's last group may be written only in part.</summary>
    public static long SamplesIn(this SampleCoding coding, long bytes)
    {
        (int groupSamples, int groupBytes, _) = coding.Group();
        long left = bytes % groupBytes;
        long inPartGroup = groupSamples == 1 || left < 2 ? 0 : coding == SampleCoding.Wfdb311 ? left - 1 : 1;
        return (bytes / groupBytes * groupSamples) + inPartGroup;
    }

    /// <summary>Sample <paramref name="index"/> of bytes that start on a group.</summary>
    public static double Decode(this SampleCoding coding, ReadOnlySpan<byte> bytes, int index) => coding switch
    {
        SampleCoding.Offset8 => bytes[index] - 128,
        SampleCoding.Int16 => BinaryPrimitives.ReadInt16LittleEndian(bytes[(2 * index)..]),
        SampleCoding.Offset16 => BinaryPrimitives.ReadUInt16LittleEndian(bytes[(2 * index)..]) - 32768,
        SampleCoding.Int24 => Int24(bytes[3 * index], bytes[(3 * index) + 1], bytes[(3 * index) + 2]),
        SampleCoding.Int24InLowBytesOf32 => SignExtend(BinaryPrimitives.ReadInt32LittleEndian(bytes[(4 * index)..]), 24),
        SampleCoding.Int32 => BinaryPrimitives.ReadInt32LittleEndian(bytes[(4 * index)..]),
        SampleCoding.Int64 => BinaryPrimitives.ReadInt64LittleEndian(bytes[(8 * index)..]),
        SampleCoding.Float32 => BinaryPrimitives.ReadSingleLittleEndian(bytes[(4 * index)..]),
        SampleCoding.Float64 => BinaryPrimitives.ReadDoubleLittleEndian(bytes[(8 * index)..]),
        SampleCoding.Int16BigEndian => BinaryPrimitives.ReadInt16BigEndian(bytes[(2 * index)..]),
        SampleCoding.Int24BigEndian => Int24(bytes[(3 * index) + 2], bytes[(3 * index) + 1], bytes[3 * index]),
        SampleCoding.Int32BigEndian => BinaryPrimitives.ReadInt32BigEndian(bytes[(4 * index)..]),
        SampleCoding.Float32BigEndian => BinaryPrimitives.ReadSingleBigEndian(bytes[(4 * index)..]),
        SampleCoding.Float64BigEndian => BinaryPrimitives.ReadDoubleBigEndian(bytes[(8 * index)..]),
        SampleCoding.ALaw => ALaw(bytes[index] ^ 0x55),
        SampleCoding.MuLaw => MuLaw(bytes[index] ^ 0xFF),
        SampleCoding.Wfdb212 => Wfdb212(bytes[(index / 2 * 3)..], index % 2),
        SampleCoding.Wfdb310 => Wfdb310(BinaryPrimitives.ReadInt32LittleEndian(bytes[(index / 3 * 4)..]), index % 3),
        _ => SignExtend(BinaryPrimitives.ReadInt32LittleEndian(bytes[(index / 3 * 4)..]) >> (index % 3 * 10), 10),
    };

    private static int SignExtend(int value, int bits) => value << (32 - bits) >> (32 - bits);

    private static int Int24(byte low, byte middle, byte high) => low | (middle << 8) | ((sbyte)high << 16);

    // G.711: a sign, a three-bit exponent and a four-bit mantissa, here on the 16-bit scale.
    private static int ALaw(int code)
    {
        int exponent = (code >> 4) & 7;
        int mantissa = ((code & 15) << 4) + 8;
        int size = exponent == 0 ? mantissa : (mantissa + 256) << (exponent - 1);
        return code >= 128 ? size : -size;
    }

    private static int MuLaw(int code)
    {
        int size = ((((code & 15) << 3) + 132) << ((code >> 4) & 7)) - 132;
        return code >= 128 ? -size : size;
    }

    // The middle byte holds both samples' high nibbles.
    private static int Wfdb212(ReadOnlySpan<byte> group, int which) =>
        SignExtend(which == 0 ? group[0] | (group[1] << 8) : group[2] | (group[1] >> 4 << 8), 12);

    // Two 16-bit words each hold a sample in bits 1 to 10, and half of the third in bits 11 to 15.
    private static int Wfdb310(int words, int which) =>
        SignExtend(which < 2 ? words >> ((16 * which) + 1) : ((words >> 11) & 31) | (words >> 27 << 5), 10);
}
