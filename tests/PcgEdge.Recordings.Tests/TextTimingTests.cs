using System.Globalization;
using static PcgEdge.Recordings.Tests.Waves;

namespace PcgEdge.Recordings.Tests;

public class TextTimingTests : FileTest
{
    private static readonly int[] Values = Codes(3000, 2000);

    [Theory]
    [InlineData("time", 4000, 1, 0, "R")]
    [InlineData("time", 4000, 1, -0.375, "F4")]
    [InlineData("time", 360, 1, 0, "F3")]
    [InlineData("time", 44100, 1, 0, "F6")]
    [InlineData("time", 192000, 1, 0, "E5")]
    [InlineData("time", 2205, 1, 9, "G6")]
    [InlineData("unix time", 2000, 1, 1.7e9, "F6")]
    [InlineData("Time [ms]", 2000, 1e3, 0, "F1")]
    [InlineData("millis", 4000, 1e3, 81.2345, "F0")]
    [InlineData("timeMs", 500, 1e3, 1.7e9, "F0")]
    [InlineData("t_us", 11025, 1e6, 3, "F0")]
    [InlineData("Zeit/μs", 100_000, 1e6, 0, "F0")]
    [InlineData("timestamp_ns", 1000, 1e9, 1.7e9, "F0")]
    public void Evenly_taken_samples_are_kept_exactly_however_their_times_were_printed(string heading, int rateHz, double perS, double startS, string format)
    {
        Recording recording = Read(heading, i => ((startS + ((double)i / rateHz)) * perS).ToString(format, CultureInfo.InvariantCulture));

        Assert.Equal(rateHz, recording.Pcg.RateHz);
        Assert.Equal(Scaled(Values), recording.Pcg.ToArray());
        Assert.Empty(recording.Warnings);
    }

    [Theory]
    [InlineData(0.5, 2000, "read as ms")]
    [InlineData(1, 1000, "read as ms")]
    [InlineData(250, 4000, "read as us")]
    public void A_missing_unit_is_inferred_aloud_unless_an_option_gives_it(double step, int rateHz, string words)
    {
        Recording guessed = Read("time", i => Invariant($"{i * step}"));

        Assert.Equal(rateHz, guessed.Pcg.RateHz);
        AssertWarns(words, guessed.Warnings);
        Assert.Empty(Read("time", i => Invariant($"{i * step}"), new ReadOptions { RateHz = rateHz }).Warnings);
        Assert.Empty(Read("time", i => Invariant($"{i * step}"), new ReadOptions { TimeUnit = words[^2..] }).Warnings);
    }

    [Theory]
    [InlineData(1, 1000)]
    [InlineData(1e3, 1000)]
    [InlineData(1e6, 1000)]
    [InlineData(1e6, 937)]
    public void Jittered_samples_are_resampled_by_their_times(double perS, double meanHz)
    {
        Random random = new(3);
        double[] timesS = [.. Enumerable.Range(0, 3000).Select(i => (i + (i == 0 ? 0 : 0.6 * (random.NextDouble() - 0.5))) / meanHz)];
        Signal signal = RecordingReader.Read(Save("a.csv", timesS.Select(timeS => Invariant($"{(timeS + 5) * perS:G10},{Tone(timeS, 80):F6}")))).Pcg;

        Assert.Equal(timesS[^1], signal.DurationS, 0.002);
        AssertClose(Sampled(signal.RateHz, (int)signal.Length, 80), signal.ToArray(), 0.004, margin: 2);
    }

    [Fact]
    public void A_logger_that_changes_pace_keeps_its_clock()
    {
        double[] timesS = [.. Enumerable.Range(0, 4000).Select(i => i < 2000 ? i / 1000.0 : 2 + ((i - 2000) / 800.0))];
        Signal signal = RecordingReader.Read(Save("a.csv", timesS.Select(timeS => Invariant($"{timeS:F6},{Tone(timeS):F6}")))).Pcg;

        AssertClose(Sampled(signal.RateHz, (int)Math.Round(timesS[^1] * signal.RateHz) + 1), signal.ToArray(), 0.001, margin: 2);
    }

    [Fact]
    public void Lost_rows_leave_a_gap_and_later_samples_keep_their_times()
    {
        IEnumerable<int> kept = Enumerable.Range(0, 3000).Where(i => i is not (500 or (>= 1000 and < 1250)));
        Recording recording = RecordingReader.Read(Save("a.csv", kept.Select(i => Invariant($"{i / 1000.0:F3},{Tone(i / 1000.0):F6}"))));
        (float[] samples, float[] expected) = (recording.Pcg.ToArray(), Sampled(1000, 3000));

        AssertClose(expected[..1000], samples[..1000], 0.001);
        Assert.All(samples[1000..1250], sample => Assert.True(float.IsNaN(sample)));
        AssertClose(expected[1250..], samples[1250..], 1e-6);
        AssertWarns("1 gap(s) of 0.25 s in all, the first at 0.999 s", recording.Warnings);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2e-6)]
    public void Rows_stamped_in_bursts_are_taken_as_even(double withinBurstS)
    {
        Recording recording = Read("time", i => Invariant($"{(i / 16 * 0.016) + (i % 16 * withinBurstS):F6}"));

        Assert.Equal(1000, recording.Pcg.RateHz);
        Assert.Equal(Scaled(Values), recording.Pcg.ToArray());
    }

    [Theory]
    [InlineData("micros", 1000, 1L << 32)]
    [InlineData("millis", 1, 1L << 16)]
    public void A_counter_that_wraps_is_unwound(string heading, int step, long wrap) =>
        Assert.Equal(Scaled(Values), Read(heading, i => Invariant($"{(wrap + ((i - 300L) * step)) % wrap}")).Pcg.ToArray());

    [Theory]
    [InlineData("1")]
    [InlineData("70999999")]
    [InlineData("NaN")]
    public void One_garbled_stamp_changes_nothing(string stamp)
    {
        foreach (int row in (int[])[1, 100, 2000, 2999])
        {
            Assert.Equal(Scaled(Values), Read("millis", i => i == row ? stamp : Invariant($"{70_000 + (2 * i)}")).Pcg.ToArray());
        }
    }

    [Theory]
    [InlineData(1, 34)]
    [InlineData(20, 900_000)]
    public void A_cut_first_line_or_the_tail_of_an_earlier_run_is_left_out(int rows, int firstStamp)
    {
        Recording recording = Read("millis", i => Invariant($"{i + (i < rows ? firstStamp : 1234)}"));

        Assert.Equal(Scaled(Values[rows..]), recording.Pcg.ToArray());
        AssertWarns($"first {rows} row(s)", recording.Warnings);
    }

    [Fact]
    public void A_slower_channel_in_every_fourth_row_is_filled_in()
    {
        IEnumerable<string> rows = Values.Select((value, i) => Invariant($"{i},{value}") + (i % 4 == 0 ? Invariant($",{Tone(i / 1000.0, 10):F6}") : ""));
        Recording recording = RecordingReader.Read(Save("a.csv", rows.Prepend("ms,pcg,ecg")));

        Assert.Equal(Scaled(Values), recording.Pcg.ToArray());
        AssertClose(Sampled(1000, 3000, 10), recording.Ecg!.ToArray(), 0.001, margin: 8);
        Assert.DoesNotContain(float.NaN, recording.Ecg.ToArray());
        Assert.Empty(recording.Warnings);
    }

    [Fact]
    public void A_channel_may_start_late()
    {
        IEnumerable<string> rows = Values.Select((value, i) => Invariant($"{i},{(i < 2500 ? null : value)}"));

        Assert.Equal([.. Enumerable.Repeat(float.NaN, 2500), .. Scaled(Values[2500..])], RecordingReader.Read(Save("a.csv", rows.Prepend("ms,value"))).Pcg.ToArray());
    }

    [Fact]
    public void The_files_own_times_beat_the_rate_option_unless_they_are_turned_off()
    {
        Recording timed = Read("time (s)", i => Invariant($"{i / 1000.0}"), new ReadOptions { RateHz = 4000 });
        Recording untimed = Read("time (s)", i => Invariant($"{i / 1000.0}"), new ReadOptions { RateHz = 4000, TimeColumn = "none" });

        Assert.Equal((1000, 4000), (timed.Pcg.RateHz, untimed.Pcg.RateHz));
        AssertWarns("--time-column none", timed.Warnings);
        Assert.Equal(Scaled(Values), untimed.Pcg.ToArray());
    }

    [Fact]
    public void Times_that_settle_nothing_name_the_option_that_does()
    {
        string counted = Save("counted.csv", Values.Select((value, i) => Invariant($"{i},{value}")));

        AssertRefused(Save("bare.csv", Values.Select(value => Invariant($"{value}"))), "--rate");
        AssertRefused(counted, "row numbers or milliseconds");
        Assert.Equal(2000, RecordingReader.Read(counted, new ReadOptions { RateHz = 2000 }).Pcg.RateHz);
        Assert.Equal(1000, RecordingReader.Read(counted, new ReadOptions { TimeUnit = "ms" }).Pcg.RateHz);
        AssertRefused(counted, "does not name one column", new ReadOptions { TimeColumn = "3" });
        AssertRefused(Table("ms", i => Invariant($"{i % 2000}")), "goes back from 1999 to 0");
        AssertRefused(Table("ms", i => Invariant($"{-i}")), "do not increase");
        AssertRefused(Table("ms", i => Invariant($"{i + (i < 2000 ? 0 : 1e8)}")), "far more than it has samples");
        AssertRefused(Table("time (s)", i => Invariant($"{i * 2}")), "--time-unit");
    }

    private string Table(string heading, Func<int, string> stamp) => Save("a.csv", Values.Select((value, i) => Invariant($"{stamp(i)},{value}")).Prepend(heading + ",value"));

    private Recording Read(string heading, Func<int, string> stamp, ReadOptions? options = null) => RecordingReader.Read(Table(heading, stamp), options);
}
