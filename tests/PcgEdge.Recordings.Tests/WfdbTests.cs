using static PcgEdge.Recordings.Tests.WavBytes;

namespace PcgEdge.Recordings.Tests;

public class WfdbTests : FileTest
{
    private static readonly int[] Pcg = Waves.Codes(1001, 127, seed: 1);
    private static readonly int[] Ecg = Waves.Codes(1001, 127, seed: 2);

    // Worked by hand from the format's definition: 1, -2, the largest code, the invalid code, and a last group written in part.
    [Theory]
    [InlineData(16, "0100 FEFF FF7F 0080 0500", 32767)]
    [InlineData(24, "010000 FEFFFF FFFF7F 000080 050000", 8388607)]
    [InlineData(32, "01000000 FEFFFFFF FFFFFF7F 00000080 05000000", int.MaxValue)]
    [InlineData(61, "0001 FFFE 7FFF 8000 0005", 32767)]
    [InlineData(80, "81 7E FF 00 85", 127)]
    [InlineData(160, "0180 FE7F FFFF 0000 0580", 32767)]
    [InlineData(212, "01F0FE FF8700 0500", 2047)]
    [InlineData(310, "02F8FC7F 00040A00", 511)]
    [InlineData(311, "01F8FF1F 001600", 511)]
    public void Each_signal_format_is_decoded_from_any_sample(int format, string hex, int largest)
    {
        Save("r.dat", Convert.FromHexString(hex.Replace(" ", "", StringComparison.Ordinal)));
        Signal signal = RecordingReader.Read(Save("r.hea", $"r 1 1000 5\nr.dat {format} 1\n")).Pcg;

        float[] expected = [1, -2, largest, float.NaN, 5];
        for (int start = 0; start < expected.Length; start++)
        {
            Assert.Equal(expected[start..], signal.Slice(start / 1000.0, 1).ToArray());
        }
    }

    [Theory]
    [InlineData("", 1 / 200.0, 0)]
    [InlineData("0", 1 / 200.0, 0)]
    [InlineData("100 12 40", 0.01, 40)]
    [InlineData("100(-7) 12 40", 0.01, -7)]
    [InlineData("2.5e2(10)/mV 12 0 0 0 0 chest lead", 0.004, 10)]
    [InlineData("-4/uV", -0.00025, 0)]
    [InlineData("8000.0(3)/V", 0.125, 3)]
    public void Gain_baseline_and_units_give_millivolts(string fields, double scale, int baseline)
    {
        Save("r.dat", Integers(Ecg, 2));

        Waves.AssertClose(Waves.Scaled(Ecg.Select(code => code - baseline), scale), RecordingReader.ReadEcg(Save("r.hea", $"r 1 360\nr.dat 16 {fields}\n")).Ecg.ToArray(), 1e-6);
    }

    [Theory]
    [InlineData("r 3 2000 1001")]
    [InlineData("r 3 2000/100(3.5) 1001 0:0:0 00/00/0000")]
    [InlineData("# made by hand\r\n\r\n  r\t3\t2.0e3\t1001 25:61 2016-02-30\r\n# between")]
    [InlineData("\uFEFFrenamed 3 2000")]
    public void Signals_in_one_file_are_found_by_name_with_the_ECG_first(string recordLine)
    {
        Save("r.dat", [.. new byte[7], .. Integers(Interleave(Ecg, new int[1001], Pcg), 2)]);
        string signals = "r.dat 16+7 1 16 0 0 0 0 V1\r\nr.dat 16+7 1 16 0 0 0 0 Resp\r\nr.dat 16+7 1 16 0 0 0 0 PCG apex\r\n# Normal";

        AssertBoth(RecordingReader.Read(Save("r.hea", $"{recordLine}\r\n{signals}")));
    }

    [Theory]
    [InlineData("R.HEA")]
    [InlineData("R.ecg.DAT")]
    [InlineData("sounds.dat")]
    public void Signals_in_separate_files_are_one_record_whichever_is_named(string named)
    {
        Save("R.HEA", "r 2 2000 1001\nr.ecg.dat 16 1 16 0 0 0 0 ECG\nC:\\data\\sounds.dat 80 1 8 0 0 0 0 PCG\n");
        Save("R.ecg.DAT", Integers(Ecg, 2));
        Save("sounds.dat", Integers(Pcg.Select(code => code + 128), 1));

        Recording recording = RecordingReader.Read(Folder.File(named));
        AssertBoth(recording);
        Assert.Equal("R", recording.Name, ignoreCase: true);
    }

    [Fact]
    public void Samples_per_frame_and_skew_are_honoured()
    {
        Save("r.dat", Integers(Enumerable.Range(0, 250).SelectMany(frame => Pcg.Skip(4 * frame).Take(4).Append(Ecg[frame])), 2));
        Recording recording = RecordingReader.Read(Save("r.hea", "r 2 250 250\nr.dat 16x4 1 16 0 0 0 0 PCG\nr.dat 16:3 1 16 0 0 0 0 ECG\n"));

        Assert.Equal((1000, 250), (recording.Pcg.RateHz, recording.Ecg!.RateHz));
        Assert.Equal(Waves.Scaled(Pcg[..1000]), recording.Pcg.ToArray());
        Assert.Equal(Waves.Scaled(Pcg[6..901]), recording.Pcg.Slice(0.006, 0.901).ToArray());
        Assert.Equal(Waves.Scaled(Ecg[3..250]), recording.Ecg.ToArray());
    }

    [Fact]
    public void A_short_signal_file_is_read_with_a_warning_and_a_long_one_is_cut()
    {
        Save("r.dat", Integers(Pcg, 2)[..^1]);
        Recording cut = RecordingReader.Read(Save("r.hea", "r 1 1000 1010\nr.dat 16 1\n"));

        Assert.Equal(Waves.Scaled(Pcg[..1000]), cut.Pcg.ToArray());
        AssertWarns("holds 1 s of the 1.01 s", cut.Warnings);
        Assert.Equal(600, RecordingReader.Read(Save("r.hea", "r 1 1000 600\nr.dat 16 1\n")).Pcg.Length);
    }

    [Fact]
    public void A_WAV_signal_file_gives_the_same_samples_as_without_its_header_even_if_the_ECG_is_lost()
    {
        string wav = Save("r.wav", Pcm16(2000, [short.MinValue, .. Pcg]));
        float[] alone = RecordingReader.Read(wav).Pcg.ToArray();
        Save("r.hea", "r 2 2000 1002\nr.wav 16+44 1 16 0 0 0 0 PCG\nr.dat 16 1000 16 0 0 0 0 ECG\n");
        Recording recording = RecordingReader.Read(wav);

        Assert.Equal(alone, recording.Pcg.ToArray());
        Assert.Null(recording.Ecg);
        AssertWarns("'r.dat' is missing", recording.Warnings);
        AssertRefused(wav, "'r.dat' is missing", () => RecordingReader.ReadEcg(wav));
        Assert.Empty(RecordingReader.Read(wav, new ReadOptions { EcgChannel = "none" }).Warnings);
    }

    [Theory]
    [InlineData("r 1 1000\nr.dat 8", "format 8 (first differences) is not read")]
    [InlineData("r 1 1000\nr.dat 516", "format 516 (FLAC) is not read")]
    [InlineData("r/2 1 1000 20\nr1 10\nr2 10", "multi-segment")]
    [InlineData("r 2 1000\nr.dat 16", "declares 2 signals but describes 1")]
    [InlineData("r 2 1000\nr.dat 16\nr.dat 212", "different formats")]
    [InlineData("r 1 fast\nr.dat 16", "Line 1 of the WFDB header has 'fast' where the sampling frequency")]
    [InlineData("r 1 1000\n#\nr.dat sixteen", "Line 3 of the WFDB header has 'sixteen' where the format")]
    [InlineData("r 1 1000 999999999999\nr.dat 16", "72 hours")]
    [InlineData("r 2000000000 1000\nr.dat 16", "2000000000 channels")]
    [InlineData("r 2 360\nr.dat 212 200 11 0 0 0 0 MLII\nr.dat 212 200 11 0 0 0 0 V5", "an ECG and no heart sounds")]
    public void What_is_not_read_is_named(string header, string cause)
    {
        Save("r.dat", Integers(Pcg, 2));
        AssertRefused(Save("r.hea", header), cause);
    }

    [Fact]
    public void A_header_reaches_no_file_outside_its_folder()
    {
        string outside = Save("other.dat", Integers(Pcg, 2));
        Directory.CreateDirectory(Folder.File("upload"));

        AssertRefused(Save(Path.Combine("upload", "r.hea"), "r 1 1000\n../other.dat 16\n"), "is missing");
        AssertRefused(Save(Path.Combine("upload", "r.hea"), $"r 1 1000\n{outside} 16\n"), "is missing");
        AssertRefused(outside, "no header (.hea)");
    }

    [FactNeeding(Needs.SharedData)]
    public void Real_records_match_the_checksums_in_their_headers()
    {
        static short Checksum(Signal signal, int gain, int baseline) => (short)signal.ToArray().Sum(sample => (long)Math.Round(sample * gain) + baseline);

        Assert.Equal(2943, Checksum(RecordingReader.ReadEcg(Checkout.Sample("119.hea")).Ecg, 200, 1024));
        Assert.Equal(-26388, Checksum(RecordingReader.ReadEcg(Checkout.Sample("119.dat"), new ReadOptions { EcgChannel = "v1" }).Ecg, 200, 1024));
        Assert.Equal(24070, Checksum(RecordingReader.Read(Checkout.Sample("a0002.wav")).Ecg!, 1000, 0));
        Assert.Contains(float.NaN, RecordingReader.Read(Checkout.Sample("a0305.hea")).Ecg!.ToArray());
    }

    private static void AssertBoth(Recording recording)
    {
        Assert.Equal(2000, recording.Pcg.RateHz);
        Assert.Equal(Waves.Scaled(Pcg), recording.Pcg.ToArray());
        Assert.Equal(Waves.Scaled(Ecg), recording.Ecg?.ToArray());
        Assert.Empty(recording.Warnings);
    }
}
