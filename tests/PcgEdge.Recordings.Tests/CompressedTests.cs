using PcgEdge.Recordings.Compressed;

namespace PcgEdge.Recordings.Tests;

public class CompressedTests : FileTest
{
    private const int RateHz = 16000;

    // A rising tone, so that a shift in time cannot pass for a match.
    private static readonly int[] Codes = [.. Enumerable.Range(0, 2 * RateHz).Select(i => (int)(32768 * Waves.Tone((double)i / RateHz, 60 + (30.0 * i / RateHz))))];
    private static readonly Signal Original = Signal.FromSamples(Waves.Scaled(Codes, 1.0 / 32768), RateHz);

    [FactNeeding("ffmpeg")]
    public void Each_format_gives_the_same_signal_on_the_same_clock()
    {
        Encode("a.flac", "a.AIFF", "a.mp3", "a.m4a", "a.ogg", "a.opus");
        File.Copy(Folder.File("a.m4a"), Folder.File("really m4a.wav"));

        Assert.All(["a.flac", "a.AIFF"], name => Assert.Equal(Original.ToArray(), RecordingReader.Read(Folder.File(name)).Pcg.ToArray()));
        Assert.All(["a.mp3", "really m4a.wav", "a.ogg", "a.opus"], name =>
        {
            Recording recording = RecordingReader.Read(Folder.File(name));
            Assert.Empty(recording.Warnings);
            Waves.AssertClose(Original.Resample(1000).ToArray(), recording.Pcg.Resample(1000).Slice(0, 2).ToArray(), 0.06, margin: 100);
        });
    }

    [FactNeeding("ffmpeg")]
    public void Compressed_WAV_is_decoded_and_any_name_is_only_a_name()
    {
        Programs.Run("ffmpeg", "-i", Save("source.wav", WavBytes.Pcm16(RateHz, Codes)), "-c:a", "adpcm_ms", Folder.File("a.wav"));
        string odd = Folder.File("-y $(x) 'é' %d;.wav");
        File.Move(Folder.File("a.wav"), odd);

        Waves.AssertClose(Original.ToArray(), RecordingReader.Read(odd).Pcg.Slice(0, 2).ToArray(), 0.01, margin: 100);
    }

    [FactNeeding("ffmpeg")]
    public void A_cut_file_is_read_with_a_warning_and_junk_is_refused()
    {
        Encode("a.flac");
        byte[] whole = File.ReadAllBytes(Folder.File("a.flac"));
        Recording cut = RecordingReader.Read(Save("cut.flac", whole[..^2000]));

        Assert.InRange(cut.DurationS, 1, 1.99);
        Assert.Equal(Original.Slice(0, 1).ToArray(), cut.Pcg.Slice(0, 1).ToArray());
        AssertWarns("damaged or cut short", cut.Warnings);
        AssertRefused(Save("junk.m4a", "not audio at all"), "not M4A audio");
    }

    [FactNeeding("ffmpeg")]
    public void A_playlist_in_disguise_does_not_open_other_files()
    {
        Save("other.wav", WavBytes.Pcm16(RateHz, Codes));

        AssertRefused(Save("list.mp3", "ffconcat version 1.0\nfile other.wav\n"), "not MP3 audio");
    }

    [FactNeeding("ffmpeg")]
    public void A_long_file_is_decoded_at_4_kHz()
    {
        Encode("a.flac");
        FfmpegReader reader = new(Environment.GetEnvironmentVariable("PATH"), largestAtOwnRate: 50_000);
        Signal signal = reader.Read(Folder.File("a.flac"), AudioContainer.ByExtension(".flac")!).Channels[0].Signal!;

        Assert.Equal(4000, signal.RateHz);
        Waves.AssertClose(Original.Resample(1000).ToArray(), signal.Resample(1000).ToArray(), 1e-3, margin: 50);
    }

    [Fact]
    public void Without_ffmpeg_the_message_says_so()
    {
        string path = Save("a.mp3", "ID3");

        AssertRefused(path, "MP3 needs ffmpeg, which is not on the PATH", () => new FfmpegReader(Folder.Path).Read(path, AudioContainer.ByExtension(".mp3")!));
    }

    private void Encode(params string[] names) => Programs.Run("ffmpeg", ["-i", Save("source.wav", WavBytes.Pcm16(RateHz, Codes)), .. names.Select(Folder.File)]);
}
