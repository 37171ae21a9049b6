namespace PcgEdge.Recordings.Text;

/// <summary>One of a file's first lines, split and parsed, from which its layout is worked out.</summary>
internal sealed class TextRow
{
    public TextRow(long number, string line, char separator)
    {
        Number = number;
        Line = line;
        Texts = CellSplitter.Split(line, separator);
        Cells = Array.ConvertAll(Texts, text => Cell.Parse(text));

        // Under a title, a lone pair of quotes is an empty row and not a missing sample.
        MayBeData = !IsComment(line) && line != "\"\"" && Array.Exists(Cells, cell => cell.HasValue || cell.Kind == CellKind.Missing);
    }

    public long Number { get; }

    public string Line { get; }

    public string[] Texts { get; }

    public Cell[] Cells { get; }

    public bool MayBeData { get; }

    public static bool IsComment(ReadOnlySpan<char> line) => line.TrimStart() switch
    {
        ['#', ..] and var text => Cell.Parse(text.IndexOfAny(",;\t| ") is >= 0 and int end ? text[..end] : text).Kind != CellKind.Missing,
        ['%', ..] or ['/', '/', ..] or [';', ' ', >= 'A', ..] => true,
        _ => false,
    };

    public string TextAt(int column) => column < Texts.Length ? Texts[column] : "";

    public CellKind KindAt(int column) => column < Cells.Length ? Cells[column].Kind : CellKind.Empty;
}
