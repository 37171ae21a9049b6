using System.Text;

namespace PcgEdge.Recordings.Tests;

/// <summary>Builds WAV files chunk by chunk, independently of the product's writer.</summary>
internal static class WavBytes
{
    public static byte[] Pcm16(int rateHz, params int[][] channels) =>
        Riff(Format(1, channels.Length, rateHz, 16), Chunk("data", Integers(Interleave(channels), 2)));

    public static IEnumerable<int> Interleave(params int[][] channels) => Enumerable.Range(0, channels[0].Length).SelectMany(i => channels.Select(channel => channel[i]));

    public static byte[] Integers(IEnumerable<int> codes, int bytes) => [.. codes.SelectMany(code => BitConverter.GetBytes((long)code).Take(bytes))];

    public static byte[] Riff(params byte[][] chunks) => Chunk("RIFF", [.. "WAVE"u8, .. chunks.SelectMany(chunk => chunk)]);

    public static byte[] Chunk(string id, byte[] body, uint? declared = null, bool pad = true) =>
        [.. Encoding.ASCII.GetBytes(id), .. BitConverter.GetBytes(declared ?? (uint)body.Length), .. body, .. new byte[pad ? body.Length % 2 : 0]];

    public static byte[] Format(int tag, int channels, int rateHz, int bits, bool extensible = false, int? sampleBytes = null)
    {
        int frameBytes = channels * (sampleBytes ?? ((bits + 7) / 8));
        byte[] extension = [.. Integers([22, bits], 2), .. Integers([0, tag], 4), .. Convert.FromHexString("00001000800000AA00389B71")];
        return Chunk("fmt ",
            [.. Integers([extensible ? 0xFFFE : tag, channels], 2), .. Integers([rateHz, rateHz * frameBytes], 4), .. Integers([frameBytes, bits], 2), .. extensible ? extension : []]);
    }
}
