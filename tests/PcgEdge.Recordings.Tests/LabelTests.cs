using System.Globalization;
using System.Text;

namespace PcgEdge.Recordings.Tests;

public class LabelTests : FileTest
{
    private static readonly StateInterval[] States =
    [
        new(0, 1, HeartState.Unknown), new(1, 1.125, HeartState.S1), new(1.125, 1.375, HeartState.Systole), new(1.375, 1.5, HeartState.S2), new(1.5, 2.25, HeartState.Diastole),
    ];

    private readonly List<string> _warnings = [];

    // In a row, {0} and {1} are seconds, {2} the state, {3} its name, {4} the row's number, {5} and {6} milliseconds, {7} the length.
    [Theory]
    [InlineData("", "{0}\t{1}\t{2}", ".")]
    [InlineData("", "{0:E6}  {1:E6}\t{2:E6}\r\n", ".")]
    [InlineData("", "{0};{1};{2}", ",")]
    [InlineData("", "{0:F3} {1:F3} {2}", ",")]
    [InlineData("", "{0:F6}\t{1:F6}\t{3}", ".")]
    [InlineData("", "{4},{0},{1},{2}", ".")]
    [InlineData("Bed 4, second visit\n\nstart,end,state", "\"{0}\",\"{1}\",{2},", ",")]
    [InlineData("Label\tEnd\tStart", "{3} (checked)\t{1}\t{0}", ".")]
    [InlineData("start_ms,end_ms,state", "{5},{6},{2}", ".")]
    [InlineData("onset,duration,class", "{0},{7},{3}", ".")]
    public void Every_layout_gives_the_same_states(string header, string row, string decimalMark)
    {
        NumberFormatInfo numbers = new() { NumberDecimalSeparator = decimalMark };
        string text = header + "\n" + string.Join('\n', States.Select((state, i) => string.Format(
            numbers, row, state.StartS, state.EndS, (int)state.State, state.State, i, 1000 * state.StartS, 1000 * state.EndS, state.EndS - state.StartS)));

        Assert.Equal(States, LabelFile.ReadStates(Save("a.tsv", text), _warnings));
        Assert.Equal(States, LabelFile.ReadStates(Save("a.tsv", [.. Encoding.Unicode.GetPreamble(), .. Encoding.Unicode.GetBytes(text)]), _warnings));
        Assert.Empty(_warnings);
    }

    [Fact]
    public void Rows_are_sorted_and_empty_ones_dropped_but_overlaps_stay() => Assert.Equal(
        [new(0.1, 0.32, HeartState.S1), new(0.3, 0.5, HeartState.Systole)],
        LabelFile.ReadStates(Save("a.tsv", "0.3\t0.5\t2\n0.5\t0.5\t3\n0.1\t0.32\t1\n0.9\t0\t0\n")));

    [Theory]
    [InlineData("2.25\tNaN\t1\n", "line 6")]
    [InlineData("2.25\t2.3", "cut short")]
    public void An_incomplete_row_is_left_out_with_a_warning(string row, string words)
    {
        Assert.Equal(States, LabelFile.ReadStates(Save("a.tsv", Written(writer => LabelFile.WriteStates(writer, States)) + row), _warnings));
        AssertWarns(words, _warnings);
    }

    [Theory]
    [InlineData("0\t1\t1\n1\t2\t7\n", "Line 2 has '7' where a state")]
    [InlineData("0\t1\tS1\n1\t2\tS3\n", "Line 2 has 'S3' where a state")]
    [InlineData("0\t1\t1\n1\t2.o\t2\n2\t3\t3\n", "Line 2 has '2.o' where a time")]
    [InlineData("0.5\n1.5\n", "a start, an end and a state")]
    [InlineData("0\t120\t1\n120\t400\t2\n400\t500\t3\n", "too far apart to be seconds")]
    [InlineData("Dear colleague\n", "not a label file")]
    public void A_wrong_label_stops_the_reading(string text, string cause)
    {
        string path = Save("a.tsv", text);
        AssertRefused(path, cause, () => LabelFile.ReadStates(path));
    }

    [Theory]
    [InlineData("")]
    [InlineData("\r\n\r\n")]
    [InlineData("start\tend\tstate\n")]
    public void A_file_with_no_rows_has_no_labels(string text) => Assert.Empty(LabelFile.ReadStates(Save("a.tsv", text)));

    [Theory]
    [InlineData("0.231\n1.100\n1.975\n")]
    [InlineData("\uFEFF0,231\r\n\r\n1,1\r\n1,975")]
    [InlineData("R peaks of record 7\ntime (ms)\n231\n1100\n1975\n")]
    [InlineData("beat,time\n1,0.231\n2,1.1\n3,1.975\n")]
    [InlineData("    0:00.231    83  N\n    0:01.100   396  N\n    0:01.975   711  V\n")]
    public void Every_layout_gives_the_same_beats(string text) =>
        Assert.Equal([0.231, 1.1, 1.975], LabelFile.ReadBeats(Save("a.beats", text)).Select(timeS => Math.Round(timeS, 9)));

    [Fact]
    public void Annotations_give_beats_and_nothing_else()
    {
        Save("r.hea", "r 1 250\nr.dat 16\n");
        int[] words =
        [
            Word(28, 10), Word(63, 3), '(' | ('N' << 8), 0, // a rhythm, with its note
            Word(1, 240), Word(61, 1), Word(62, 1), Word(60, 5), // a normal beat, with subtype, channel and number
            Word(14, 100), // noise
            Word(59, 0), 1, 0x8000, Word(5, 96), // a long step, then a ventricular beat
        ];

        Assert.Equal([1, 395], LabelFile.ReadBeats(Save("r.atr", WavBytes.Integers([.. words, 0], 2)), _warnings));
        Assert.Empty(_warnings);
        Assert.Equal([1], LabelFile.ReadBeats(Save("r.atr", WavBytes.Integers(words, 2)[..^3]), _warnings));
        AssertWarns("cut short", _warnings);
    }

    [Fact]
    public void Annotations_need_a_header_unless_they_state_their_own_rate()
    {
        byte[] beat = WavBytes.Integers([Word(1, 750), 0], 2);
        string bare = Save("bare.atr", beat);

        AssertRefused(bare, "header (.hea)", () => LabelFile.ReadBeats(bare));
        Assert.Equal([1.5], LabelFile.ReadBeats(Save("r.atr", [.. WavBytes.Integers([Word(22, 0), Word(63, 23)], 2), .. "## time resolution: 500\0"u8, .. beat])));
    }

    [FactNeeding(Needs.SharedData)]
    public void Real_annotations_match_their_beat_list() => Assert.Equal(
        File.ReadAllLines(Checkout.Sample("119.beats")),
        LabelFile.ReadBeats(Checkout.Sample("119.atr")).Select(timeS => Invariant($"{timeS:F3}")));

    [Fact]
    public void Labels_are_written_alike_in_every_locale()
    {
        Assert.Equal("1.0000\t1.1250\t1\n", Written(writer => LabelFile.WriteStates(writer, [States[1]])));
        Assert.Equal("0.250\n1234.568\n", Written(writer => LabelFile.WriteBeats(writer, [0.25, 1234.5678])));
    }

    private static int Word(int code, int number) => (code << 10) | number;

    private static string Written(Action<TextWriter> write)
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        commas.NumberFormat.NumberDecimalSeparator = ",";
        CultureInfo.CurrentCulture = commas;
        using StringWriter writer = new(commas) { NewLine = "\r\n" };
        write(writer);
        CultureInfo.CurrentCulture = before;
        return writer.ToString();
    }
}
