namespace PcgEdge.Emulator.Tests.Link;

/// <summary>Frames made from the specification alone, with none of the product's code.</summary>
internal static class Frames
{
    public static int Crc(IEnumerable<byte> bytes)
    {
        int crc = 0xB704CE;
        foreach (byte value in bytes)
        {
            crc ^= value << 16;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc & 0x800000) != 0 ? (crc << 1 ^ 0x864CFB) & 0xFFFFFF : crc << 1;
            }
        }

        return crc;
    }

    public static byte[] Make(int kind, int run, int sequence, int[] words, int version = 1)
    {
        byte[] body = [0xA5, 0x5A, (byte)(version << 4 | kind), (byte)(3 * words.Length), (byte)run, (byte)sequence, .. words.SelectMany(BytesOf)];
        return [.. body, .. BytesOf(Crc(body))];
    }

    public static byte[] Header(int pcgRateHz = 1000) => Make(1, 7, 0, [0x010203, pcgRateHz << 12 | 250, 40 << 12 | 3200, 600]);

    /// <summary>One block: PCG 1 to 7 and a missed sample, and ECG 100 and 4095.</summary>
    public static byte[] Samples(int timeMs, int run = 7) => Make(2, run, 0, [timeMs, 0x001002, 0x003004, 0x005006, 0x064FFF, 0x007000]);

    public static byte[] Beat(int startMs, int sequence, int run = 7) => Make(3, run, sequence, [startMs, 1 << 20 | 93 << 12 | 120]);

    public static byte[] Command(int command, int argument = 0) => Make(8, 0, 0, [command << 16 | argument]);

    public static int[] Words(byte[] frame) => [.. frame[6..^3].Chunk(3).Select(word => word[0] << 16 | word[1] << 8 | word[2])];

    private static byte[] BytesOf(int word) => [(byte)(word >> 16), (byte)(word >> 8), (byte)word];
}
