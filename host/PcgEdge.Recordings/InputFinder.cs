using PcgEdge.Recordings.Storage;
using PcgEdge.Recordings.Text;
using PcgEdge.Recordings.Wfdb;

namespace PcgEdge.Recordings;

/// <summary>Turns the files and folders that a user names into recordings.</summary>
public static class InputFinder
{
    /// <summary>
    /// Finds the recordings. A WFDB header and its signal files are one, whichever is named. Any other file that is named is
    /// taken for a recording; in a folder, only those that look like one are. Subfolders are not entered.
    /// </summary>
    public static InputSet Find(IEnumerable<string> filesAndFolders)
    {
        List<InputRecord> records = [];
        List<InputException> problems = [];
        foreach (string input in filesAndFolders)
        {
            try
            {
                records.AddRange(Directory.Exists(input) ? InFolder(input) : [Named(input)]);
            }
            catch (InputException problem)
            {
                problems.Add(problem);
            }
        }

        // A header in a folder knows its files better than one of them, named alone, knows its header.
        StringComparer paths = OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
        HashSet<string> signalFiles = new(records.SelectMany(record => record.Files.Where(file => file != record.Path)).Select(Path.GetFullPath), paths);
        return new InputSet(
            [.. records.Where(record => record.Files.Count > 1 || !signalFiles.Contains(Path.GetFullPath(record.Path))).DistinctBy(record => Path.GetFullPath(record.Path), paths)],
            problems);
    }

    private static InputRecord Named(string path) => !File.Exists(path)
        ? throw new InputException(path, "There is no such file or folder.")
        : Record(InputFile.Extension(path) == ".hea" ? path : WfdbRecords.HeaderOf(path)?.Path ?? path);

    private static InputRecord Record(string path)
    {
        IEnumerable<string> signalFiles = InputFile.Extension(path) == ".hea" ? WfdbHeader.TryRead(path)?.SignalFiles() ?? [] : [];
        return new InputRecord(Path.GetFileNameWithoutExtension(path), path, [path, .. signalFiles]);
    }

    private static List<InputRecord> InFolder(string folder)
    {
        string[] files = InputFile.Guard(folder, () => Directory.GetFiles(folder));
        Array.Sort(files, StringComparer.Ordinal);

        // Hidden files include the "._NAME.wav" that macOS leaves on memory sticks.
        static bool IsVisible(string file) => !Path.GetFileName(file).StartsWith('.');
        Dictionary<string, InputRecord> headers = files.Where(file => IsVisible(file) && InputFile.Extension(file) == ".hea").ToDictionary(file => file, Record);
        HashSet<string> signalFiles = new(headers.Values.SelectMany(record => record.Files.Skip(1)).Select(file => Path.GetFileName(file)), StringComparer.OrdinalIgnoreCase);

        List<InputRecord> records = [.. files
            .Where(file => (headers.ContainsKey(file) || !signalFiles.Contains(Path.GetFileName(file))) && IsVisible(file) && IsRecording(file))
            .Select(file => headers.GetValueOrDefault(file) ?? Record(file))];
        if (records.Count == 0)
        {
            bool hasSubfolders = InputFile.Guard(folder, () => Directory.EnumerateDirectories(folder).Any());
            throw new InputException(folder, "The folder holds no recording" + (hasSubfolders ? "; its subfolders are read only when they are named." : "."));
        }

        return records;
    }

    private static bool IsRecording(string file) => TextContent.Extensions.Contains(InputFile.Extension(file))
        ? !IsSmallBesideItsWav(file) && TextContent.HoldsSignal(file)
        : RecordingReader.Extensions.Contains(InputFile.Extension(file));

    // A signal is larger as text than as WAV, so these are labels, and a corpus's thousands need not be opened.
    private static bool IsSmallBesideItsWav(string file) =>
        InputFile.Extension(file) == ".tsv"
        && new FileInfo(Path.ChangeExtension(file, ".wav")) is { Exists: true } wav && new FileInfo(file) is { Exists: true } text && text.Length < wav.Length / 4;
}
