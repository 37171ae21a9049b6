using Microsoft.Data.Sqlite;

namespace PcgEdge.Station.Storage;

/// <summary>Copies the database as it stands at one instant, whether or not a station is writing to it.</summary>
internal static class Backup
{
    /// <param name="folder">The station's folder.</param>
    /// <param name="target">A file that does not exist yet, or a folder in which the next free name is taken.</param>
    public static (string Path, long Exams) Write(DataFolder folder, string target)
    {
        folder.RequireDatabase();
        string path = Directory.Exists(target) ? NextFreeName(target, "pcgedge-backup", ".db") : Path.GetFullPath(target);
        if (File.Exists(path))
        {
            throw new SetupException($"{path}: this file exists, and a backup overwrites nothing. Give a new name, or a folder.");
        }

        // Under another name until it is whole, so that a pulled USB stick leaves nothing that looks like a backup.
        string partial = $"{path}.{Guid.NewGuid():N}.partial";
        try
        {
            long exams = Snapshot(folder.DatabasePath, partial);
            using (FileStream file = new(partial, FileMode.Open, FileAccess.ReadWrite))
            {
                file.Flush(flushToDisk: true);
            }

            File.Move(partial, path);
            return (path, exams);
        }
        catch (SqliteException error)
        {
            throw new SetupException($"{(Database.IsDamage(error) ? folder.DatabasePath : path)}: no backup was written. {error.Message}", error);
        }
        catch (DirectoryNotFoundException error)
        {
            throw new SetupException($"{Path.GetDirectoryName(path)}: there is no such folder. If it is a USB stick, check that it is mounted.", error);
        }
        finally
        {
            if (File.Exists(partial))
            {
                File.Delete(partial);
            }
        }
    }

    /// <summary>Copies a station database to a new file and reads the copy through.</summary>
    /// <returns>The number of exams in the copy.</returns>
    public static long Snapshot(string sourcePath, string copyPath)
    {
        using (Connection source = new(sourcePath, SqliteOpenMode.ReadOnly))
        {
            if (Schema.VersionOf(source, sourcePath, Schema.Steps.Count) == 0)
            {
                throw new SetupException($"{sourcePath}: the file is empty.");
            }

            DataFolder.CreatePrivateFile(copyPath).Dispose();
            source.Run("VACUUM INTO $1", copyPath);
        }

        using Connection copy = new(copyPath, SqliteOpenMode.ReadOnly);
        return IsWhole(copy) ? copy.Number("SELECT count(*) FROM exams") : throw new SetupException($"{sourcePath}: the file is damaged.");
    }

    public static bool IsWhole(Connection connection) => connection.Texts("PRAGMA integrity_check") is ["ok"];

    /// <summary>Counts up from the highest number in use, so that the names sort by age whatever the clock says.</summary>
    public static string NextFreeName(string folder, string stem, string extension)
    {
        int highest = Directory.EnumerateFiles(folder, $"{stem}-*{extension}")
            .Select(file => int.TryParse(Path.GetFileNameWithoutExtension(file)[(stem.Length + 1)..], out int number) ? number : 0)
            .DefaultIfEmpty()
            .Max();
        return Path.GetFullPath(Path.Combine(folder, FormattableString.Invariant($"{stem}-{highest + 1L:0000}{extension}")));
    }
}
