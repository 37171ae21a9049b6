namespace PcgEdge.Recordings;

/// <summary>Puts a file's own text into a message.</summary>
internal static class Excerpt
{
    private const int LongestChars = 40;

    /// <summary>The text in quotes, shortened, and without the control characters that a terminal would obey.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        char[] shown = text[..Math.Min(text.Length, LongestChars)].ToArray();
        foreach (ref char letter in shown.AsSpan())
        {
            letter = letter == '\t' ? ' ' : char.IsControl(letter) || char.IsSurrogate(letter) ? '?' : letter;
        }

        return $"'{new string(shown)}{(text.Length > LongestChars ? "..." : "")}'";
    }
}
