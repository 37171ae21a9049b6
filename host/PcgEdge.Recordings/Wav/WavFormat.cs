using System.Buffers.Binary;
using PcgEdge.Recordings.Storage;
using static System.FormattableString;

namespace PcgEdge.Recordings.Wav;

/// <summary>A WAV file's <c>fmt</c> chunk.</summary>
/// <param name="Coding">The samples' form; null for a compressed one.</param>
/// <param name="Channels">The number of channels.</param>
/// <param name="RateHz">Frames a second.</param>
/// <param name="MayBeLowAligned">True for 24 bits in four bytes under the plain header, which leaves open which three are used.</param>
internal sealed record WavFormat(SampleCoding? Coding, int Channels, double RateHz, bool MayBeLowAligned)
{
    public const int PcmTag = 1;
    public const int FloatTag = 3;
    public const int PlainBytes = 16;
    public const int ExtensibleBytes = 40;

    private const int ALawTag = 6;
    private const int MuLawTag = 7;
    private const int ExtensibleTag = 0xFFFE;
    private const int SubformatOffset = 24;

    public static WavFormat Parse(string path, byte[] chunk, bool bigEndian)
    {
        if (chunk.Length < PlainBytes)
        {
            throw new InputException(path, "Its WAV header is cut short.");
        }

        int channels = Word(2);
        uint rateHz = bigEndian ? BinaryPrimitives.ReadUInt32BigEndian(chunk.AsSpan(4)) : BinaryPrimitives.ReadUInt32LittleEndian(chunk.AsSpan(4));
        RecordingLimits.CheckChannels(path, channels);
        RecordingLimits.CheckRate(path, rateHz);

        bool extensible = Word(0) == ExtensibleTag && chunk.Length >= SubformatOffset + 2;
        int tag = Word(extensible ? SubformatOffset : 0);
        int bits = Word(14);
        int bytes = (bits + 7) / 8;

        // Home-made recorders often get the frame size wrong, so it is believed only where padding is customary.
        bool padded = bytes == 3 && Word(12) == 4 * channels;
        SampleCoding? coding = (tag, padded ? 4 : bytes) switch
        {
            (PcmTag, 1) => SampleCoding.Offset8,
            (PcmTag, 2) => bigEndian ? SampleCoding.Int16BigEndian : SampleCoding.Int16,
            (PcmTag, 3) => bigEndian ? SampleCoding.Int24BigEndian : SampleCoding.Int24,
            (PcmTag, 4) => bigEndian ? SampleCoding.Int32BigEndian : SampleCoding.Int32,
            (PcmTag, 8) when !bigEndian => SampleCoding.Int64,
            (FloatTag, 4) => bigEndian ? SampleCoding.Float32BigEndian : SampleCoding.Float32,
            (FloatTag, 8) => bigEndian ? SampleCoding.Float64BigEndian : SampleCoding.Float64,
            (ALawTag, 1) => SampleCoding.ALaw,
            (MuLawTag, 1) => SampleCoding.MuLaw,
            (PcmTag or FloatTag or ALawTag or MuLawTag, _) => throw new InputException(path, Invariant($"Its WAV header is damaged: it gives {bits} bits a sample.")),
            _ => null,
        };
        return new WavFormat(coding, channels, rateHz, padded && !extensible && coding == SampleCoding.Int32);

        int Word(int offset) => bigEndian ? BinaryPrimitives.ReadUInt16BigEndian(chunk.AsSpan(offset)) : BinaryPrimitives.ReadUInt16LittleEndian(chunk.AsSpan(offset));
    }
}
