using static PcgEdge.Recordings.Tests.WavBytes;

namespace PcgEdge.Recordings.Tests;

public class ChannelTests : FileTest
{
    private static readonly int[] First = Waves.Codes(3000, 9000, seed: 1);
    private static readonly int[] Second = Waves.Codes(3000, 9000, seed: 2);

    [Fact]
    public void A_second_channel_is_an_ECG_only_when_the_option_says_so()
    {
        string path = Save("a.wav", Pcm16(2000, First, Second));
        Recording plain = RecordingReader.Read(path);
        Recording told = RecordingReader.Read(path, new ReadOptions { EcgChannel = "2" });

        AssertIs(First, plain.Pcg);
        Assert.Null(plain.Ecg);
        AssertWarns("--pcg-channel", plain.Warnings);
        AssertIs(First, told.Pcg);
        AssertIs(Second, told.Ecg);
        Assert.Empty(told.Warnings);
    }

    [Fact]
    public void Naming_the_first_as_the_ECG_makes_the_second_the_PCG() =>
        AssertIs(Second, RecordingReader.Read(Save("a.wav", Pcm16(2000, First, Second)), new ReadOptions { EcgChannel = "1" }).Pcg);

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 0)]
    [InlineData(4, -12000)]
    public void A_silent_first_channel_is_passed_over(int noise, int offset)
    {
        string path = Save("a.wav", Pcm16(2000, [.. Waves.Codes(3000, noise).Select(code => code + offset)], Second));
        Recording recording = RecordingReader.Read(path);

        AssertIs(Second, recording.Pcg);
        AssertWarns("Channel 1 is silent", recording.Warnings);
        AssertIs(Second, RecordingReader.ReadEcg(path).Ecg);
    }

    [Fact]
    public void Silent_and_copied_channels_after_the_first_need_no_warning()
    {
        Recording recording = RecordingReader.Read(Save("a.wav", Pcm16(2000, First, new int[3000], [.. First.Select(code => -code / 2)])));

        AssertIs(First, recording.Pcg);
        Assert.Empty(recording.Warnings);
    }

    [Fact]
    public void One_channel_is_the_ECG_but_two_need_the_option()
    {
        string two = Save("two.wav", Pcm16(360, First, Second));

        AssertIs(First, RecordingReader.ReadEcg(Save("one.wav", Pcm16(125, First))).Ecg);
        AssertIs(Second, RecordingReader.ReadEcg(two, new ReadOptions { EcgChannel = "2" }).Ecg);
        AssertRefused(two, "--ecg-channel", () => RecordingReader.ReadEcg(two));
    }

    [Fact]
    public void A_wrong_choice_lists_the_channels()
    {
        string path = Save("a.wav", Pcm16(2000, First, Second));

        AssertRefused(path, "--pcg-channel '3' matches no channel: it has channels 1, 2", new ReadOptions { PcgChannel = "3" });
        AssertRefused(path, "--ecg-channel '0' matches no channel", new ReadOptions { EcgChannel = "0" });
        AssertRefused(path, "both name channel 2", new ReadOptions { PcgChannel = "2", EcgChannel = "2" });
    }

    private static void AssertIs(int[] codes, Signal? signal) => Assert.Equal(Waves.Scaled(codes, 1.0 / 32768), signal?.ToArray());
}
