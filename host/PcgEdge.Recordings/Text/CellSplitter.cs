namespace PcgEdge.Recordings.Text;

/// <summary>Splits a line into cells, trimmed and without their quotes.</summary>
internal static class CellSplitter
{
    /// <summary>The separator that stands for any run of spaces and tabs.</summary>
    public const char Whitespace = ' ';

    /// <summary>Room for every channel, with as many time and text columns again.</summary>
    public static int MostCells => 2 * RecordingLimits.MostChannels;

    // The Arduino serial monitor puts this between its clock time and the device's line.
    private const string Arrow = " -> ";
    private const string Blanks = " \t\0\u00A0";

    public static string[] Split(string line, char separator)
    {
        Range[] cells = new Range[MostCells];
        return [.. cells.Take(Split(line, separator, cells)).Select(cell => line[cell])];
    }

    /// <summary>Returns the number of cells; any beyond the room in <paramref name="cells"/> are left out.</summary>
    public static int Split(ReadOnlySpan<char> line, char separator, Span<Range> cells)
    {
        line = separator == ';' ? line : line.TrimEnd(';');
        int count = 0;
        int start = 0;
        if (line.IndexOf(Arrow) is > 0 and int arrow)
        {
            cells[count++] = Unquote(line, 0, arrow);
            start = arrow + Arrow.Length;
        }

        while (count < cells.Length && start <= line.Length)
        {
            while (start < line.Length && (line[start] == ' ' || (line[start] == '\t' && separator == Whitespace)))
            {
                start++;
            }

            if (separator == Whitespace && start == line.Length)
            {
                break;
            }

            int afterQuotes = AfterQuotes(line, start);
            int length = separator == Whitespace ? line[afterQuotes..].IndexOfAny(' ', '\t') : line[afterQuotes..].IndexOf(separator);
            int end = length < 0 ? line.Length : afterQuotes + length;
            cells[count++] = Unquote(line, start, end);
            start = end + 1;
        }

        // One empty pair of quotes is how pandas writes NaN in a single column, so it is not an empty row.
        if (line is "\"\"")
        {
            cells[0] = ..line.Length;
        }

        return count;
    }

    private static int AfterQuotes(ReadOnlySpan<char> line, int start)
    {
        int at = start;
        while (at < line.Length && line[at] is '"' or '\'' && line[(at + 1)..].IndexOf(line[start]) is >= 0 and int inside)
        {
            at += inside + 2;
        }

        return at;
    }

    private static Range Unquote(ReadOnlySpan<char> line, int start, int end)
    {
        (start, end) = Trim(line, start, end);
        if (end - start >= 2 && line[start] is '"' or '\'' && line[end - 1] == line[start])
        {
            (start, end) = Trim(line, start + 1, end - 1);
        }

        return start..end;
    }

    private static (int Start, int End) Trim(ReadOnlySpan<char> line, int start, int end)
    {
        start = end - line[start..end].TrimStart(Blanks).Length;
        return (start, start + line[start..end].TrimEnd(Blanks).Length);
    }
}
