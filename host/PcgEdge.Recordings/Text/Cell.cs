using System.Globalization;
using System.Text.RegularExpressions;

namespace PcgEdge.Recordings.Text;

/// <summary>What a cell of a text table holds.</summary>
internal enum CellKind
{
    Empty,

    /// <summary>NaN, or another mark for a value that is not there.</summary>
    Missing,
    Number,

    /// <summary>A time of day or an elapsed time with colons; its value is in seconds.</summary>
    Clock,
    Text,
}

/// <summary>A parsed cell. The value is NaN unless it is a number or a clock time.</summary>
internal readonly partial record struct Cell(CellKind Kind, double Value = double.NaN)
{
    private const int LongestNumberChars = 64;

    public bool HasValue => Kind is CellKind.Number or CellKind.Clock;

    /// <param name="text">The cell, trimmed and without quotes.</param>
    /// <param name="decimalMark">Settles whether 1,234 and 1.234 are fractions or thousands; nothing else depends on it.</param>
    public static Cell Parse(ReadOnlySpan<char> text, char decimalMark = '.')
    {
        if (text.IsEmpty)
        {
            return new Cell(CellKind.Empty);
        }

        if (decimalMark == '.' && TryPlain(text, out double plain))
        {
            return new Cell(CellKind.Number, plain);
        }

        text = text[KeyLength(text)..].TrimStart();
        return text.Length > LongestNumberChars ? new Cell(CellKind.Text)
            : TryLocal(text, decimalMark, out double value) ? new Cell(CellKind.Number, value)
            : TryClock(text, out value) ? new Cell(CellKind.Clock, value)
            : new Cell(MissingMark().IsMatch(text) ? CellKind.Missing : CellKind.Text);
    }

    /// <summary>The length of a leading "name:" or "name=", as serial plotters want before each value, or 0.</summary>
    public static int KeyLength(ReadOnlySpan<char> text) => text is [var first, ..] && (char.IsLetter(first) || first == '>') ? text.IndexOfAny(':', '=') + 1 : 0;

    /// <summary>True for numbers such as 1,234 and 12.345.678, whose marks may separate thousands.</summary>
    public static bool MayBeGrouped(ReadOnlySpan<char> text) => Grouped().IsMatch(text);

    private static bool TryPlain(ReadOnlySpan<char> text, out double value) =>
        double.TryParse(text, NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent, CultureInfo.InvariantCulture, out value)
        && double.IsFinite(value);

    private static bool TryLocal(ReadOnlySpan<char> text, char decimalMark, out double value)
    {
        int point = text.LastIndexOfAny('.', ',');
        if (point < 0 || (text[point] != decimalMark && MayBeGrouped(text)))
        {
            point = text.Length;
        }

        Span<char> plain = stackalloc char[LongestNumberChars];
        int length = 0;
        for (int i = 0; i < text.Length; i++)
        {
            bool groups = i < point && text[i] is '.' or ',' or ' ' or '\u00A0' or '\u202F' or '\'' or '\u2019'
                && i > 0 && char.IsAsciiDigit(text[i - 1]) && (text[(i + 1)..].IndexOfAnyExceptInRange('0', '9') is var digits && digits < 0 ? text.Length - i - 1 : digits) == 3;
            if (!groups)
            {
                plain[length++] = i == point ? '.' : Ascii(text[i]);
            }
        }

        return TryPlain(plain[..length], out value);
    }

    // Word processors write a typographic minus, and East Asian keyboards full-width digits.
    private static char Ascii(char letter) => letter == '\u2212' ? '-' : letter is >= '\uFF01' and <= '\uFF5E' ? (char)(letter - '\uFF01' + '!') : letter;

    // Any date before the time and any zone after it are ignored: passing midnight is handled as a counter that wraps.
    private static bool TryClock(ReadOnlySpan<char> text, out double seconds)
    {
        seconds = 0;
        if (!text.Contains(':') || !ClockTime().IsMatch(text))
        {
            return false;
        }

        text = text[(text[..text.IndexOf(':')].LastIndexOfAnyExceptInRange('0', '9') + 1)..];
        text = text.IndexOfAny("Z+-] ") is >= 0 and int end ? text[..end] : text;
        foreach (Range part in text.Split(':'))
        {
            TryLocal(text[part], text[part].Contains(',') ? ',' : '.', out double value);
            seconds = (60 * seconds) + value;
        }

        return true;
    }

    [GeneratedRegex(@"^[-+\u2212]?[1-9][0-9]{0,2}((,[0-9]{3})+|(\.[0-9]{3})+)$")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"^\[?([0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]{1,4}[T ]+|0 days )?[0-9]{1,4}(:[0-9]{2}){1,2}([.,][0-9]+)?(Z| ?[-+][0-9:]{2,5}| UTC| [AP]M| [0-9/]{8,10})?\]?$")]
    private static partial Regex ClockTime();

    // Spreadsheet errors start with #; Arduino prints "ovf"; AD8232 sketches print "!" while a lead is off.
    [GeneratedRegex(@"^([-+]?(nan(\(ind\))?|inf(inity)?|∞)|n/?a|<NA>|null|none|ovf|#[\w/]+[!?]|#N/[ADV]|#NV|-{1,3}|[!?]|"""")$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex MissingMark();
}
