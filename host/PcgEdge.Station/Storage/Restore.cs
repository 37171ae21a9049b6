using System.Diagnostics;
using Microsoft.Data.Sqlite;

namespace PcgEdge.Station.Storage;

/// <summary>What a restore did.</summary>
/// <param name="Added">Exams that the station did not have.</param>
/// <param name="Updated">Exams of which the backup had a later state.</param>
/// <param name="Unchanged">Exams that the station had already.</param>
/// <param name="Renumbered">Added exams whose number another exam has here.</param>
/// <param name="SetAside">Where a damaged database was moved, if there was one.</param>
internal sealed record RestoreOutcome(long Added, long Updated, long Unchanged, long Renumbered, string? SetAside);

/// <summary>
/// Adds a backup's exams to a station. It removes nothing, so it cannot lose an exam made since the backup, it can run beside a
/// recording, and if it is cut short it can simply be run again.
/// </summary>
internal static class Restore
{
    private const string Details = "revision, started_at, clock, name, code, age_months, sex, notes, search, skipped, murmur, emulated";
    private const string OfExam = "recording_id IN (SELECT id FROM backup.recordings WHERE exam_id = $1)";

    private static readonly TimeSpan Turn = TimeSpan.FromMilliseconds(200);

    // Longer than the longest sleep of SQLite's wait for a lock, so that a waiting station is sure to get in.
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(120);

    public static RestoreOutcome From(string backupPath, DataFolder folder)
    {
        if (!File.Exists(backupPath))
        {
            throw new SetupException($"{backupPath}: there is no such file.");
        }

        folder.Create();
        Directory.CreateDirectory(folder.IncomingPath);
        string copyPath = Path.Combine(folder.IncomingPath, $"restore-{Guid.NewGuid():N}.db");
        string reading = backupPath;
        try
        {
            // An older backup has to be migrated, and that is done to a copy.
            long total = Backup.Snapshot(backupPath, copyPath);
            using (Connection copy = new(copyPath))
            {
                Schema.Migrate(copy, backupPath, Schema.Steps);
            }

            reading = folder.DatabasePath;
            string? setAside = SetAsideIfDamaged(folder);
            using Connection db = Database.OpenWriter(folder.DatabasePath);
            db.Run("ATTACH DATABASE $1 AS backup", copyPath);
            (long added, long updated, long renumbered) = Merge(db);
            return new RestoreOutcome(added, updated, total - added - updated, renumbered, setAside);
        }
        catch (SqliteException error)
        {
            throw new SetupException($"{reading}: the restore stopped, and no exam was lost. {error.Message}", error);
        }
        finally
        {
            File.Delete(copyPath);
        }
    }

    private static (long Added, long Updated, long Renumbered) Merge(Connection db)
    {
        // Exams whose number is free go first, so that a new number never takes one that is on a printed report.
        Queue<(string Id, bool IsNew)> waiting = new(db.Rows(
            """
            SELECT b.id, m.id IS NULL FROM backup.exams AS b LEFT JOIN main.exams AS m USING (id)
            WHERE m.id IS NULL OR b.revision > m.revision
            ORDER BY b.number IN (SELECT number FROM main.exams), b.number
            """,
            row => (row.GetString(0), row.GetBoolean(1))));
        long added = waiting.Count(exam => exam.IsNew), updated = waiting.Count - added, renumbered = 0;
        while (waiting.Count > 0)
        {
            db.Transaction(writes: true, _ =>
            {
                long start = Stopwatch.GetTimestamp();
                while (Stopwatch.GetElapsedTime(start) < Turn && waiting.TryDequeue(out (string Id, bool IsNew) exam))
                {
                    Copy(db, exam.Id);
                    renumbered += exam.IsNew ? db.Number("SELECT m.number <> b.number FROM main.exams AS m JOIN backup.exams AS b USING (id) WHERE id = $1", exam.Id) : 0;
                }

                return 0;
            });
            Thread.Sleep(Pause);
        }

        return (added, updated, renumbered);
    }

    private static void Copy(Connection db, string id) => db.Run(
        $"""
        UPDATE main.exams SET ({Details}) = (SELECT {Details} FROM backup.exams WHERE id = $1) WHERE id = $1;
        INSERT INTO main.exams (number, id, {Details})
            SELECT iif(number IN (SELECT number FROM main.exams), NULL, number), id, {Details} FROM backup.exams
            WHERE id = $1 AND id NOT IN (SELECT id FROM main.exams);
        INSERT OR IGNORE INTO main.recordings SELECT * FROM backup.recordings WHERE exam_id = $1;
        INSERT OR IGNORE INTO main.chunks SELECT * FROM backup.chunks WHERE {OfExam};
        INSERT OR IGNORE INTO main.analyses SELECT * FROM backup.analyses WHERE {OfExam};
        INSERT OR IGNORE INTO main.results SELECT * FROM backup.results WHERE exam_id = $1;
        """,
        id);

    private static string? SetAsideIfDamaged(DataFolder folder)
    {
        if (!File.Exists(folder.DatabasePath) || IsSound(folder.DatabasePath))
        {
            return null;
        }

        using IDisposable claim = folder.Claim();
        string aside = Backup.NextFreeName(folder.Root, "damaged", ".db");
        foreach (string suffix in (string[])["-wal", "-shm", ""])
        {
            if (File.Exists(folder.DatabasePath + suffix))
            {
                File.Move(folder.DatabasePath + suffix, aside + suffix);
            }
        }

        return aside;
    }

    private static bool IsSound(string path)
    {
        try
        {
            using Connection connection = new(path, SqliteOpenMode.ReadWrite);
            return Backup.IsWhole(connection);
        }
        catch (SqliteException error) when (Database.IsDamage(error))
        {
            return false;
        }
    }
}
