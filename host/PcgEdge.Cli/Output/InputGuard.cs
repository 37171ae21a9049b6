using PcgEdge.Cli.Running;
using PcgEdge.Recordings;

namespace PcgEdge.Cli.Output;

/// <summary>Knows which files belong to the inputs, through symbolic links and in any letter case, as some disks ignore it.</summary>
internal sealed class InputGuard
{
    private const int MostLinks = 40;

    private readonly HashSet<string> _folders = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> _files = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, string> _realFolders = [];

    public InputGuard(IEnumerable<InputRecord> records)
    {
        foreach (string file in records.SelectMany(record => record.Files))
        {
            Add(file);
            if (new FileInfo(file).LinkTarget is not null)
            {
                Add(Real(file));
            }
        }
    }

    /// <summary>True for a file that the inputs are read from.</summary>
    public bool IsInput(string path) => _files.Contains(Place(path));

    /// <summary>True for a file that may be reference labels or a table: it lies beside an input, or beside a recording of its name.</summary>
    public bool MayBeReference(string path) =>
        File.Exists(path) && (_folders.Contains(Path.GetDirectoryName(Place(path))!) || File.Exists(Path.ChangeExtension(path, ".wav")) || File.Exists(Path.ChangeExtension(path, ".hea")));

    /// <summary>True when a result may take this path.</summary>
    /// <param name="path">The result's path.</param>
    /// <param name="signature">How the results that we write begin, if that tells them from a user's files.</param>
    public bool Allows(string path, string? signature) => !IsInput(path) && (!MayBeReference(path) || (signature is not null && BeginsWith(path, signature)));

    /// <summary>For a file that the user named: a wrong call unless <see cref="Allows"/>.</summary>
    public void Demand(string path, string? signature)
    {
        if (!Allows(path, signature))
        {
            throw new UsageException($"{path} is an input, or may be the labels or table of one, and is not overwritten. Choose another name.");
        }
    }

    private static bool BeginsWith(string path, string signature)
    {
        using StreamReader reader = new(path);
        char[] start = new char[signature.Length];
        return reader.ReadBlock(start) == start.Length && start.AsSpan().SequenceEqual(signature);
    }

    private static string Real(string path, int links = 0)
    {
        string full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(full) is not { } parent)
        {
            return full;
        }

        string folder = Real(parent, links), here = Path.Combine(folder, Path.GetFileName(full));
        return links < MostLinks && new FileInfo(here).LinkTarget is { } target ? Real(Path.Combine(folder, target), links + 1) : here;
    }

    private void Add(string file)
    {
        string place = Place(file);
        _files.Add(place);
        _folders.Add(Path.GetDirectoryName(place)!);
    }

    // A result replaces a link rather than what it points to, so only the folder needs resolving.
    private string Place(string path)
    {
        string full = Path.GetFullPath(path), folder = Path.GetDirectoryName(full) ?? full;
        if (!_realFolders.TryGetValue(folder, out string? real))
        {
            _realFolders[folder] = real = Real(folder);
        }

        return Path.Combine(real, Path.GetFileName(full));
    }
}
