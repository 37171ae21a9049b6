using System.Text.RegularExpressions;
using PcgEdge.Recordings.Channels;
using PcgEdge.Recordings.Text.Timing;

namespace PcgEdge.Recordings.Text;

/// <summary>Finds the column names among the lines above a table's data.</summary>
internal static partial class TextHeader
{
    private const int LinesSearched = 6;

    // Oscilloscopes head a few columns that have no data.
    private const int MostSpareNames = 3;

    /// <summary>A name for each of <paramref name="columns"/>; empty where there is none.</summary>
    public static string[] Names(IReadOnlyList<string> above, char separator, int columns, TextRow firstRow)
    {
        List<string[]> candidates = [.. above.TakeLast(LinesSearched).Select(line => Split(line, separator, columns, firstRow)).OfType<string[]>()];

        // A row of units may lie below the names and a row of group names above them. The nearest wins a tie.
        int chosen = candidates.Count == 0 ? -1 : Enumerable.Range(0, candidates.Count).MaxBy(i => (!IsUnitsRow(candidates[i]), candidates[i].Count(IsKnownName), i));
        string[] names = chosen < 0 ? [] : candidates[chosen];
        string[] units = chosen < 0 ? [] : candidates.Skip(chosen + 1).FirstOrDefault(IsUnitsRow) ?? [];
        return [.. Enumerable.Range(0, columns).Select(column =>
            KeyOf(firstRow, column) ?? $"{names.ElementAtOrDefault(column)} {units.ElementAtOrDefault(column)}".Trim())];
    }

    /// <summary>The name in "pcg:512", or in "pcg: 512" when spaces have split it in two.</summary>
    private static string? KeyOf(TextRow row, int column)
    {
        string keyed = Cell.KeyLength(row.TextAt(column)) > 0 || column == 0 || row.TextAt(column - 1) is not [.., ':' or '='] ? row.TextAt(column) : row.TextAt(column - 1);
        return Cell.KeyLength(keyed) is > 0 and int length ? keyed[..(length - 1)].TrimStart('>').Trim() : null;
    }

    private static string[]? Split(string line, char separator, int columns, TextRow firstRow)
    {
        line = line.TrimStart('#', '%', '/', ' ');
        if (columns == 1)
        {
            return [line.Trim().Trim('"')];
        }

        // A header is often typed by hand, with another separator than the data's.
        foreach (char tried in $"{separator}{TextDialect.PlainSeparators},".Distinct())
        {
            string[] names = tried == CellSplitter.Whitespace
                ? [.. CellSplitter.Split(SpaceBeforeUnit().Replace(line, "\u00A0"), tried).Select(name => name.Replace('\u00A0', ' '))]
                : CellSplitter.Split(line, tried);

            // R leaves its column of row numbers without a heading, and a trailing separator makes a column that has none.
            int needed = Math.Min(columns, Array.FindLastIndex(firstRow.Texts, text => text.Length > 0) + 1);
            names = names.Length == needed - 1 && firstRow.Line.StartsWith("\"1\"", StringComparison.Ordinal) ? ["", .. names] : names;
            int spare = tried == CellSplitter.Whitespace ? 0 : MostSpareNames;
            if (names.Length >= needed && names.Length <= columns + spare && !names.Any(name => Cell.Parse(name).HasValue))
            {
                return names;
            }
        }

        return null;
    }

    private static bool IsKnownName(string name) => ChannelRoles.Of(name) != ChannelRole.Unknown || TimeNames.IsTime(name);

    private static bool IsUnitsRow(string[] cells) => 2 * cells.Count(cell => Unit().IsMatch(cell)) > cells.Count(cell => cell.Length > 0);

    [GeneratedRegex(@"(?<! ) +(?=[(\[])")]
    private static partial Regex SpaceBeforeUnit();

    [GeneratedRegex(@"^([(\[].*[)\]]|[mµμun]?(s|sec|V|Pa)|(milli|micro)?(second|volt)s?|counts?|adu|lsb|a\.?u\.?|units?|-)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Unit();
}
