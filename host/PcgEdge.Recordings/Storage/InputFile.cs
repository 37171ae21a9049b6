namespace PcgEdge.Recordings.Storage;

/// <summary>The file system as the readers see it: every failure becomes an <see cref="InputException"/>.</summary>
internal static class InputFile
{
    /// <summary>The extension in lower case, with its dot.</summary>
    public static string Extension(string path) => Path.GetExtension(path).ToLowerInvariant();

    public static bool IsFailure(Exception error) => error is IOException or UnauthorizedAccessException;

    public static InputException Failure(string path, Exception error) => new(path, error switch
    {
        FileNotFoundException or DirectoryNotFoundException => "There is no such file.",
        UnauthorizedAccessException => "Permission to read it was denied.",
        _ => "It cannot be read: " + error.Message,
    }, error);

    public static T Guard<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (IsFailure(error))
        {
            throw Failure(path, error);
        }
    }

    /// <summary>The size in bytes, through any link. Pipes and devices have none, and opening one could block for ever.</summary>
    public static long Size(string path)
    {
        if (!File.Exists(path))
        {
            throw new InputException(path, Directory.Exists(path) ? "It is a folder, not a file." : "There is no such file.");
        }

        FileInfo file = new(path);
        return Guard(path, () => (file.ResolveLinkTarget(returnFinalTarget: true) ?? file) is FileInfo { Exists: true } target
            ? target.Length
            : throw new InputException(path, "It is a pipe or a broken link, not a file."));
    }

    /// <summary>Opens a file that a recorder or spreadsheet may still hold open.</summary>
    public static Stream Open(string path) => Size(path) == 0
        ? Stream.Null
        : Guard(path, () => new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0));

    /// <summary>Up to <paramref name="count"/> bytes from the start.</summary>
    public static byte[] Head(string path, int count) => Guard(path, () =>
    {
        using Stream stream = Open(path);
        byte[] head = new byte[Math.Min(count, stream.Length)];
        return head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
    });

    /// <summary>The file of that name in the folder, in any letter case, or null.</summary>
    public static string? FindIn(string folder, string name)
    {
        string exact = Path.Combine(folder, name);
        return File.Exists(exact) ? exact : List(folder).FirstOrDefault(file => Path.GetFileName(file).Equals(name, StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>A folder's files in order, spelt as the folder was; none if it cannot be listed.</summary>
    public static IEnumerable<string> List(string folder)
    {
        try
        {
            return Directory.GetFiles(folder.Length == 0 ? "." : folder).Select(file => Path.Combine(folder, Path.GetFileName(file))).Order(StringComparer.Ordinal);
        }
        catch (Exception error) when (IsFailure(error))
        {
            return [];
        }
    }
}
