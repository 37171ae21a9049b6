using PcgEdge.Recordings.Storage;

namespace PcgEdge.Recordings.Wfdb;

/// <summary>Finds the WFDB record that a signal file belongs to.</summary>
internal static class WfdbRecords
{
    /// <summary>The header that lists this file, or null.</summary>
    /// <exception cref="InputException">The file means nothing without its header, and that is damaged.</exception>
    public static WfdbHeader? HeaderOf(string path)
    {
        bool needsHeader = InputFile.Extension(path) == ".dat";
        if (WfdbHeader.Beside(path) is { } beside && (needsHeader ? WfdbHeader.Read(beside) : WfdbHeader.TryRead(beside)) is { } header && Lists(header, path))
        {
            return header;
        }

        // A header need not share its files' name. Those named like the file are tried first, and only for a file that
        // cannot stand alone are the rest read too.
        string name = Path.GetFileName(path);
        return Headers(Path.GetDirectoryName(path) ?? "", name, needsHeader)
            .Select(WfdbHeader.TryRead)
            .FirstOrDefault(other => other is not null && Lists(other, path));
    }

    private static IEnumerable<string> Headers(string folder, string name, bool all)
    {
        // "rec_pcg.wav" may belong to "rec.hea".
        IEnumerable<string> likely = Enumerable.Range(1, Math.Max(0, name.LastIndexOf('.') - 1)).Where(i => name[i] is '_' or '-' or '.')
            .Select(i => Path.Combine(folder, name[..i] + ".hea")).Where(File.Exists);
        return all ? likely.Concat(InputFile.List(folder).Where(file => InputFile.Extension(file) == ".hea")) : likely;
    }

    private static bool Lists(WfdbHeader header, string path) =>
        header.SignalFiles().Any(file => Path.GetFileName(file).Equals(Path.GetFileName(path), StringComparison.OrdinalIgnoreCase));
}
