namespace PcgEdge.Recordings.Tests;

public class WriterTests : FileTest
{
    private static readonly int[] Codes = Waves.Codes(20_001, 32767);
    private static readonly Signal Audio = Signal.FromSamples(Waves.Scaled(Codes, 1.0 / 32768), 1000);

    [Fact]
    public void Sixteen_bit_WAV_is_the_canonical_file() => Assert.Equal(WavBytes.Pcm16(1000, Codes), Wav(WavEncoding.Pcm16, Audio));

    [Fact]
    public void Sixteen_bits_clip_and_hold_over_gaps_while_floats_keep_everything()
    {
        Signal signal = Signal.FromSamples([float.NaN, 0.5f, float.NaN, 7, -7], 1000);

        Assert.Equal(WavBytes.Pcm16(1000, [0, 16384, 16384, 32767, -32768]), Wav(WavEncoding.Pcm16, signal));
        Assert.Equal(signal.ToArray(), RecordingReader.Read(Save("a.wav", Wav(WavEncoding.Float32, signal))).Pcg.ToArray());
    }

    [Fact]
    public void A_slower_shorter_channel_is_brought_to_the_first()
    {
        string path = Save("a.wav", Wav(WavEncoding.Float32, Audio, Signal.FromSamples(Waves.Sampled(250, 1000), 250)));
        float[] ecg = RecordingReader.Read(path, new ReadOptions { EcgChannel = "2" }).Ecg!.ToArray();

        Waves.AssertClose(Waves.Sampled(1000, 4000), ecg[..4000], 1e-4, margin: 100);
        Assert.Equal(Enumerable.Repeat(float.NaN, Codes.Length - 4000), ecg[4000..]);
    }

    [FactNeeding("sox")]
    public void Sox_reads_the_float_WAV()
    {
        Programs.Run("sox", Save("a.wav", Wav(WavEncoding.Float32, Audio)), "-D", "-b", "16", "-e", "signed", Folder.File("b.wav"));

        Assert.Equal(WavBytes.Pcm16(1000, Codes), File.ReadAllBytes(Folder.File("b.wav")));
    }

    [Theory]
    [InlineData(1.0)]
    [InlineData(1.0 / 32768)]
    [InlineData(1024.0)]
    public void A_WFDB_record_reads_back_exactly_with_its_gaps(double scale)
    {
        float[] pcg = Waves.Scaled(Codes[..2000], scale);
        pcg[77] = float.NaN;
        WfdbWriter.Write(new Recording("José 1/AV", Signal.FromSamples(pcg, 1000), Signal.FromSamples(Waves.Sampled(250, 500), 250)), name => File.Create(Folder.File(name)));
        Recording back = RecordingReader.Read(Folder.File("Jos__1_AV.hea"));

        Assert.Equal(pcg, back.Pcg.ToArray());
        Waves.AssertClose(Waves.Sampled(1000, 2000), back.Ecg!.ToArray(), 1e-4, margin: 100);
        Assert.Empty(back.Warnings);
    }

    [Fact]
    public void The_WFDB_header_has_the_first_value_and_checksum()
    {
        WfdbWriter.Write(new Recording("r", Signal.FromSamples([30000, 20000, float.NaN, -5], 1000)), name => File.Create(Folder.File(name)));

        Assert.Equal("r 1 1000 4\nr.dat 16 1(0)/NU 16 0 30000 17227 0 PCG\n", File.ReadAllText(Folder.File("r.hea")));
        Assert.Equal(WavBytes.Integers([30000, 20000, -32768, -5], 2), File.ReadAllBytes(Folder.File("r.dat")));
    }

    private static byte[] Wav(WavEncoding encoding, params Signal[] channels)
    {
        using MemoryStream stream = new();
        WavWriter.Write(stream, channels, encoding);
        return stream.ToArray();
    }
}
