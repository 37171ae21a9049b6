using System.Globalization;
using System.Text;

namespace PcgEdge.Station.Storage;

/// <summary>Folds case and Latin accents, so that "jose" finds "José". The tool runs without ICU, which has no normalisation.</summary>
internal static class SearchText
{
    private static readonly Dictionary<char, string> Plain = new (string Plain, string Accented)[]
    {
        ("a", "àáâãäåāăąạảấầẩẫậắằẳẵặ"), ("c", "çćĉċč"), ("d", "ďđð"), ("e", "èéêëēĕėęěẹẻẽếềểễệ"), ("g", "ĝğġģ"), ("i", "ìíîïĩīĭįıİỉị"),
        ("l", "ĺļľł"), ("n", "ñńņňṅ"), ("o", "òóôõöøōŏőơọỏốồổỗộớờởỡợ"), ("r", "ŕŗř"), ("s", "śŝşšșṣ"), ("t", "ţťț"),
        ("u", "ùúûüũūŭůűųưụủứừửữự"), ("y", "ýÿŷỳỵỷỹ"), ("z", "źżž"), ("ae", "æ"), ("oe", "œ"), ("ss", "ß"), ("'", "’‘ʼ"),
    }.SelectMany(group => group.Accented.Select(letter => (letter, group.Plain))).ToDictionary();

    public static string Fold(string text)
    {
        StringBuilder folded = new(text.Length);
        foreach (char letter in text.ToLowerInvariant().Where(letter => letter is not (>= '\u0300' and <= '\u036f')))
        {
            folded.Append(Plain.GetValueOrDefault(letter) ?? letter.ToString(CultureInfo.InvariantCulture));
        }

        return folded.ToString();
    }
}
