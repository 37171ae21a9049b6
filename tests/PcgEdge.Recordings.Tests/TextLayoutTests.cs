using System.Globalization;
using System.Text;

namespace PcgEdge.Recordings.Tests;

public class TextLayoutTests : FileTest
{
    private const int Rows = 400;

    private static readonly float[] Pcg = Waves.Scaled(Waves.Codes(Rows, 8000, seed: 1), 0.25);
    private static readonly float[] Ecg = Waves.Scaled(Waves.Codes(Rows, 2000, seed: 2).Select(code => code + 2000));
    private static readonly ReadOptions At1kHz = new() { RateHz = 1000 };

    // In a row, {0} is seconds, {1} the PCG, {2} the ECG, {3} the row's number and {4} the time of day.
    [Theory]
    [InlineData("time,pcg,ecg", "{0},{1},{2}")]
    [InlineData("ECG;PCG;Time", "{2};{1};{0};")]
    [InlineData("Time (s)\tPCG (mV)\tECG (mV)", "{0}\t{1}\t{2}")]
    [InlineData("Time (s)  PCG [mV]  ECG [mV]", "  {0:E6}   {1:E8} \t {2:E8} ")]
    [InlineData("t | mic | ekg", "{0} | {1} | {2}")]
    [InlineData("# t,pcg,ecg", "{0} {1} {2}")]
    [InlineData("t,\tpcg,\tecg", "{0},\t{1},\t{2}")]
    [InlineData("\"t\",\"pcg\",\"ecg\"", "\"{0}\",\"{1:N2}\",\"{2:N0}\"")]
    [InlineData(",time_s,pcg,ecg,note", "{3},{0},{1},{2},\"fine, row {3}\"")]
    [InlineData("Clinic 7, room 2\n2024\n\nPatient,17\nDate,2024-01-05\n,Signals,\ntime,pcg,ecg\n(s),(mV),(mV)\n,,", "{0},{1},{2}")]
    [InlineData("sep=;\nZeit;Phono;EKG", "{0};{1};{2}\n;;\n")]
    [InlineData("ets Jun  8 2016 00:22:57\nrst:0x1 (POWERON_RESET),boot:0x13\nmillis,pcg,ecg\nStarting", "{3},{1},{2}")]
    [InlineData("timestamp,pcg,ecg", "2024-03-01T{4}+01:00,{1},{2}")]
    [InlineData("date time pcg ecg", "01/03/2024 {4} {1} {2}")]
    [InlineData("", "{4} -> pcg:{1},ecg:{2}")]
    [InlineData("", "t_ms={3} PCG: {1} ECG: {2}")]
    [InlineData("'Elapsed time','PCG','ECG'\n'hh:mm:ss.mmm','mV','mV'", "'[{4} 01/03/2024]',{1},{2}")]
    [InlineData("# Sampling rate: 1 kHz\n# heart rate: 72\npcg,ecg", "{1},{2}")]
    [InlineData("Sample Interval,1.0e-3\nindex,pcg,ecg", "{3},{1},{2}")]
    public void Every_layout_gives_the_same_signals(string header, string row) => AssertBoth(Save("a.csv", Table(header, row)));

    [Theory]
    [InlineData("t;pcg;ecg", "{0};{1};{2}")]
    [InlineData("t\tpcg\tecg", "{0:F3}\t{1:N2}\t{2:N0}")]
    [InlineData("t pcg ecg", "{0} {1} {2}")]
    [InlineData("t,pcg,ecg", "\"{0}\",\"{1}\",{2}")]
    public void Decimal_commas_and_grouped_thousands_are_understood(string header, string row)
    {
        foreach (string thousands in (string[])[".", "\u202F"])
        {
            NumberFormatInfo numbers = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = thousands, NegativeSign = "\u2212" };
            AssertBoth(Save("a.csv", Table(header, row, numbers)));
        }
    }

    [Theory]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16", false, "\n")]
    [InlineData("utf-16BE", true, "\r")]
    [InlineData("utf-16BE", false, "\n")]
    [InlineData("utf-32", true, "\n")]
    [InlineData("latin1", false, "\r\r\n")]
    public void Every_encoding_and_line_ending_is_read(string name, bool marked, string newline)
    {
        Encoding encoding = Encoding.GetEncoding(name);
        string text = string.Join(newline, Table("Durée (µs),pcg,ecg", "{3}000,{1},{2}"));

        AssertBoth(Save("a.dat", [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)]));
    }

    [Theory]
    [InlineData("", "{0},{1}")]
    [InlineData("t,s", "{0},{1}")]
    [InlineData("ms:value", "{3}:{1}")]
    [InlineData("time,value", "1/5/2024 {4} PM,{1}")]
    [InlineData("time,value", "0 days {4},{1}")]
    [InlineData("LabVIEW Measurement\t\nSamples\t400\t\nDelta_X\t0.001000\t\n***End_of_Header***\t\t\nX_Value\tVoltage\tComment", "{0:F6}\t{1:F6}")]
    [InlineData("x-axis,1\nsecond,Volt", "{0:+0.000000E+00},{1:+0.000000E+00;-0.000000E+00}")]
    [InlineData("X,CH1,Start,Increment,\nSequence,Volt,-2.000000e-01,1.000000e-03", "{3},{1},")]
    [InlineData("; Sample Rate 1000\n; Channels 1", "   {0}   {1} ")]
    [InlineData("Heart sounds of bed 4\nfs=1000", "{1}")]
    [InlineData("Sample Rate: 1,000 Hz. Sample values on linear scale.\nLength processed: 400 samples 0.4 seconds.", "{1:F5}")]
    public void One_unnamed_channel_is_the_PCG(string header, string row) => AssertPcgAlone(Save("a.txt", Table(header, row)));

    [Fact]
    public void Settings_beside_the_samples_are_not_channels()
    {
        string[] settings = ["Record Length,4.0e2,", "Sample Interval,1.0e-3,", "Trigger Point,200,", "Source,CH1,", "Vertical Scale,0.5,", "Probe Atten,1.0,"];

        AssertPcgAlone(Save("a.csv", Table("", ",{0},{1},").Select((row, i) => (settings.ElementAtOrDefault(i) ?? ",,") + row)));
    }

    [Fact]
    public void Flags_beside_the_samples_are_not_taken_for_heart_sounds()
    {
        Recording recording = RecordingReader.Read(Save("a.csv", Pcg.Select((sample, i) => Invariant($"{i / 1000.0},{i / 150 % 2},{sample}"))));

        Assert.Equal(Pcg, recording.Pcg.ToArray());
        AssertWarns("channel 2 was used", recording.Warnings);
    }

    [Fact]
    public void Columns_are_chosen_by_name_or_by_their_number_among_the_channels()
    {
        string path = Save("a.csv", Table("time,Probe A (V),Probe B (V)", "{0},{2},{1}"));

        AssertBoth(path, new ReadOptions { PcgChannel = "probe b", EcgChannel = "Probe A (V)" });
        AssertBoth(path, new ReadOptions { PcgChannel = "2", EcgChannel = "1" });
        AssertWarns("channel 1 'Probe A (V)' was taken", RecordingReader.Read(path).Warnings);
        AssertWarns("chose channel 2 'ecg'", RecordingReader.Read(Save("b.csv", Table("t,pcg,ecg", "{0},{1},{2}")), new ReadOptions { PcgChannel = "2" }).Warnings);
        AssertRefused(path, "matches several channels", new ReadOptions { PcgChannel = "probe" });
    }

    [Fact]
    public void One_column_with_decimal_commas_is_told_from_two_of_whole_numbers()
    {
        NumberFormatInfo commas = new() { NumberDecimalSeparator = "," };
        float[] small = Waves.Scaled(Waves.Codes(Rows, 3000), 0.001);
        string halves = Save("halves.txt", Table("", "{2},5"));

        Waves.AssertClose(small, RecordingReader.Read(Save("a.txt", small.Select(sample => sample.ToString("F3", commas))), At1kHz).Pcg.ToArray(), 1e-6);
        Assert.Equal(Ecg, RecordingReader.Read(Save("b.txt", Table("", "{2},{2}")), At1kHz).Pcg.ToArray());
        AssertRefused(halves, "--decimal", At1kHz);
        Assert.Equal(Ecg, RecordingReader.Read(halves, At1kHz with { DecimalMark = "point" }).Pcg.ToArray());
        Assert.Equal(Ecg.Select(sample => sample + 0.5f), RecordingReader.Read(halves, At1kHz with { DecimalMark = "comma" }).Pcg.ToArray());
        AssertRefused(Save("c.csv", Table("t,pcg", "{0:F3},{1:F2}", commas)), "commas both between columns and as the decimal mark", At1kHz);
    }

    [Fact]
    public void Thousands_that_could_be_fractions_need_the_option()
    {
        string path = Save("a.tsv", Table("pcg", "\"{2:N0}\""));

        AssertRefused(path, "thousands or a fraction", At1kHz);
        Assert.Equal(Ecg, RecordingReader.Read(path, At1kHz with { DecimalMark = "point" }).Pcg.ToArray());
    }

    [Theory]
    [InlineData("NaN")]
    [InlineData("-inf")]
    [InlineData("#N/A")]
    [InlineData("\"\"")]
    [InlineData("9.9E+37")]
    [InlineData("5\uFFFD2")]
    public void A_missing_or_garbled_value_keeps_its_place(string cell)
    {
        float[] expected = [.. Pcg[..100], float.NaN, .. Pcg[101..]];
        string[] column = [.. Table("", "{1}")];
        string[] table = [.. Table("", "{0},{1}")];
        (column[100], table[100]) = (cell, "0.1," + cell);

        Assert.Equal(expected, RecordingReader.Read(Save("a.txt", column), At1kHz).Pcg.ToArray());
        Assert.Equal(expected, RecordingReader.Read(Save("a.csv", table)).Pcg.ToArray());
    }

    [Fact]
    public void Messages_among_the_rows_are_passed_over_and_rows_run_together_are_missing()
    {
        List<string> lines = [.. Table("", "{0},{1}")];
        lines[200] += "0.3,7";
        lines.Insert(100, "Battery 87 %");
        Recording recording = RecordingReader.Read(Save("a.log", lines));

        Assert.Equal([.. Pcg[..200], float.NaN, .. Pcg[201..]], recording.Pcg.ToArray());
        Assert.Collection(
            recording.Warnings,
            warning => Assert.Contains("line 101, 'Battery 87 %'", warning, StringComparison.Ordinal),
            warning => Assert.Contains("line 202", warning, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("0.4")]
    [InlineData("0.400,")]
    [InlineData("0.400,-")]
    [InlineData("0.400,12")]
    [InlineData("0.400,12\0\0\0\0\0\0")]
    public void A_cut_last_line_is_left_out(string tail)
    {
        Recording recording = RecordingReader.Read(Save("a.csv", string.Join('\n', Table("t,pcg", "{0:F3},{1:F2}").Append(tail))));

        Assert.Equal(Pcg, recording.Pcg.ToArray());
        AssertWarns("cut short", recording.Warnings);
    }

    [Fact]
    public void What_would_be_misread_is_refused()
    {
        AssertRefused(Save("a.csv", "time,pcg\n"), "no rows of numbers");
        AssertRefused(Save("a.csv", Table("t,pcg", "{0},{1:0.00;(0.00)}")), "cells that are not numbers");
        AssertRefused(Save("a.csv", Table("", "{1:0.00;0.00-}")), "cells that are not numbers", At1kHz);
        AssertRefused(Save("a.csv", Table("", ">pcg:{1}\n>ecg:{2}")), "rows are of several kinds", At1kHz);
        AssertRefused(Save("a.csv", Table("", "{3} ms,{1} mV")), "must be plain numbers", At1kHz);
        AssertRefused(Save("a.csv", Table("", "P,{1}\nE,{2}")), "rows are of several kinds", At1kHz);
        AssertRefused(Save("a.csv", string.Join(',', Enumerable.Repeat(7, 500))), "save them as a column", At1kHz);
        AssertRefused(Save("a.csv", string.Join(',', Enumerable.Repeat(7, 50_000))), "save them as a column", At1kHz);
        AssertRefused(Save("a.tsv", "0\t0.1\t0\n0.1\t0.2\t1\n0.2\t0.4\t2\n0.4\t0.5\t3\n0.5\t0.9\t4\n0.9\t1\t1\n"), "labels");
    }

    [Fact]
    public void A_files_text_cannot_drive_the_terminal()
    {
        string path = Save("a.csv", Table("t,\u001B[2Ja,b", "{0},{1},{2}"));

        AssertWarns("'?[2Ja'", RecordingReader.Read(path).Warnings);
    }

    private static IEnumerable<string> Table(string header, string row, NumberFormatInfo? numbers = null) => Enumerable.Range(0, Rows)
        .Select(i => string.Format(numbers ?? NumberFormatInfo.InvariantInfo, row, i / 1000.0, Pcg[i], Ecg[i], i, Invariant($"{new TimeOnly(23, 59, 59, 800).Add(TimeSpan.FromMilliseconds(i)):HH:mm:ss.fff}")))
        .Prepend(header).Skip(header.Length == 0 ? 1 : 0);

    private static void AssertBoth(string path, ReadOptions? options = null) => Assert.Equal(Ecg, AssertPcg(path, options).Ecg?.ToArray());

    private static void AssertPcgAlone(string path) => Assert.Null(AssertPcg(path, null).Ecg);

    private static Recording AssertPcg(string path, ReadOptions? options)
    {
        Recording recording = RecordingReader.Read(path, options);
        Assert.Empty(recording.Warnings);
        Assert.Equal(1000, recording.Pcg.RateHz);
        Assert.Equal(Pcg, recording.Pcg.ToArray());
        return recording;
    }
}
