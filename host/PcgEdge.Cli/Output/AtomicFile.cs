using System.Text;
using PcgEdge.Cli.Running;

namespace PcgEdge.Cli.Output;

/// <summary>Writes a file whole or not at all: what was there stays until the new content is complete.</summary>
internal static class AtomicFile
{
    /// <summary>Makes the folder and tries it, so that a long run does not fail at its first result.</summary>
    public static void PrepareFolder(string folder)
    {
        try
        {
            if (!HoldsDevices(folder))
            {
                Directory.CreateDirectory(folder);
                File.Create(DraftIn(folder), 1, FileOptions.DeleteOnClose).Dispose();
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new CommandException($"{folder}: results cannot be written there: {(File.Exists(folder) ? "it is a file, not a folder." : Cause(failure))}", failure);
        }
    }

    /// <summary>UTF-8 with line feeds.</summary>
    public static void WriteText(string path, Action<TextWriter> write, CancellationToken stop) => Write(
        path,
        stream =>
        {
            using StreamWriter writer = new(stream, new UTF8Encoding(false), 4096, leaveOpen: true) { NewLine = "\n" };
            write(writer);
        },
        stop);

    /// <summary>Makes the file's folder if it is missing. A full disk is a <see cref="CommandException"/>, as it ends a batch.</summary>
    public static void Write(string path, Action<Stream> write, CancellationToken stop)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(path)) ?? path;
        string draft = DraftIn(folder);
        stop.ThrowIfCancellationRequested();
        using CancellationTokenRegistration onStop = stop.Register(() => Discard(draft));
        try
        {
            if (HoldsDevices(folder) && Path.Exists(path))
            {
                using FileStream device = new(path, FileMode.Append, FileAccess.Write, FileShare.ReadWrite);
                write(device);
                return;
            }

            Directory.CreateDirectory(folder);
            using (FileStream stream = new(draft, FileMode.CreateNew, FileAccess.Write, FileShare.Delete))
            {
                write(stream);
            }

            File.Move(draft, path, overwrite: true);
        }
        catch (Exception failure)
        {
            Discard(draft);
            stop.ThrowIfCancellationRequested();
            if (failure is not (IOException or UnauthorizedAccessException))
            {
                throw;
            }

            string message = $"{path} cannot be written: {(Directory.Exists(path) ? "it is a folder." : Cause(failure))}";
            throw Failure.IsDiskFull(failure) ? new CommandException(message, failure) : new IOException(message, failure);
        }
    }

    // Such as /dev/stdout, which must be written to and never replaced.
    private static bool HoldsDevices(string folder) => folder is "/dev" or "/dev/fd" or "/proc/self/fd";

    private static string DraftIn(string folder) => Path.Combine(folder, $".pcgedge-{Random.Shared.NextInt64():x}.part");

    private static string Cause(Exception failure) =>
        Failure.IsDiskFull(failure) ? "the disk is full."
        : failure is UnauthorizedAccessException ? "permission is denied."
        : failure is PathTooLongException ? "the name is too long."
        : failure.Message.Split(" : '")[0].TrimEnd('.') + ".";

    private static void Discard(string draft)
    {
        try
        {
            File.Delete(draft);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // The failure that led here is the one to report.
        }
    }
}
