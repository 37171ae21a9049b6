using PcgEdge.Analysis;
using PcgEdge.Analysis.Scoring;
using static PcgEdge.Analysis.Reports.PlainText;

namespace PcgEdge.Cli.Evaluate;

/// <summary>The scores as tables for a person.</summary>
internal static class ScoreText
{
    public static void Write(TextWriter writer, Scoreboard board, int worst, bool calibration)
    {
        string people = board.Split == "all" ? "all people" : board.Split + " people";
        if (board.Everyone.Records > 0)
        {
            string noise = board.Noise is { } added ? FormattableString.Invariant($", noise at {added.SnrDb} dB SNR") : "";
            string[] titles = board.Groups.Length > 1 ? [.. board.Groups.Select(group => group.Title)] : [];
            Evaluation[] groups = [.. board.Groups.Select(group => group.Scores)];
            Table(writer, $"Heart sounds within {Ms(board.SoundToleranceS)} ms: method {board.Method}, {people}{noise}", titles, Rows(Figures.Sounds, groups));
            if (board.Everyone.Verdicts.Count > 0)
            {
                Table(writer, "Validation", titles, Rows(Figures.Validation, groups));
            }

            if (calibration)
            {
                Table(writer, "Calibration, by confidence", ["sounds", "mean, %", "right, %"], board.Everyone.Calibration.Select(bin =>
                    new[] { $"{Fixed(bin.From, 2)} to {Fixed(bin.To, 2)}", Fixed(bin.Right.Whole, 0), Fixed(100 * bin.Confidence.Value, 1), Fixed(bin.Right.Percent, 1) }));
            }
        }

        if (board.BeatRecords > 0)
        {
            Table(writer, $"R peaks within {Ms(board.BeatToleranceS)} ms: {people}", [], Rows(Figures.RPeaks, [board]));
        }

        if (worst > 0)
        {
            Table(writer, "Records with most errors", ["missed", "false", "F1"], board.Worst(worst).Select(record =>
                new[] { OneLine(record.Record), Fixed(record.Tally.Missed, 0), Fixed(record.Tally.False, 0), Fixed(record.Tally.F1, 2) }));
        }

        writer.WriteLine(Segmentation.Disclaimer);
    }

    private static string Ms(double seconds) => FormattableString.Invariant($"{1000 * seconds:0.###}");

    private static IEnumerable<string[]> Rows<T>(IEnumerable<Figure<T>> figures, T[] columns) =>
        figures.Select(figure => (string[])[figure.Title, .. columns.Select(column => figure.Of(column) is { } value ? Fixed(value, figure.Decimals) : "-")]);

    private static void Table(TextWriter writer, string heading, string[] titles, IEnumerable<string[]> rows)
    {
        writer.WriteLine(heading);
        foreach (string[] row in titles.Length == 0 ? rows : rows.Prepend(["", .. titles]))
        {
            writer.WriteLine($"  {row[0],-34}{string.Concat(row.Skip(1).Select(cell => $" {cell,9}"))}");
        }

        writer.WriteLine();
    }
}
