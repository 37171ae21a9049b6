using Microsoft.Data.Sqlite;
using PcgEdge.Analysis;
using PcgEdge.Analysis.Murmur;
using PcgEdge.Station.Exams;
using PcgEdge.Station.Storage;

namespace PcgEdge.Station.Tests.Storage;

public sealed class SchemaTests : IDisposable
{
    private readonly TempFolder _temp = new();

    private DataFolder Folder => new(_temp.Path);

    public void Dispose() => _temp.Dispose();

    [Fact]
    public void A_database_of_the_first_schema_opens_with_everything_in_it()
    {
        Frozen().Dispose();
        using Database database = new(Folder);
        ExamBook exams = new(database);

        Exam exam = Assert.Single(exams.All());
        Take take = exam.Takes().Single();
        Sound sound = take.Analysis!.Sounds.Single();
        Assert.Equal(new Patient { Name = "Ana Conceição", Code = "A-7", AgeMonths = 54, Sex = Sex.Female, Notes = "cough" }, exam.Heading.Patient);
        Assert.Equal((7, MurmurFinding.Present, "TV", 96.5, true), (exam.Heading.Number, exam.Result!.Murmur.Finding, exam.Result.Murmur.LoudestSite, exam.Result.HeartRateBpm, exam.Sites[0].Skipped));
        Assert.Equal((SoundKind.S1, SoundKind.S2, QualityReason.TooQuiet, 0.9), (sound.Kind, sound.Original!.Kind, take.Analysis.QualityReason, take.Analysis.Murmur.Probability));
        Assert.Equal([-1f / 4096, 0, 1f / 4096, float.NaN], exams.SamplesOf(take).Pcg.ToArray());
        Assert.Equal(8, exams.Create(new Patient()).Heading.Number);
    }

    [Fact]
    public void A_migrated_database_has_the_layout_of_a_new_one()
    {
        Frozen().Dispose();
        using Connection migrated = Database.OpenWriter(Folder.DatabasePath), fresh = Database.OpenWriter(_temp.File("fresh.db"));

        const string Layout = "SELECT replace(replace(sql, ' ', ''), char(10), '') FROM sqlite_schema WHERE sql IS NOT NULL ORDER BY name";
        Assert.Equal(fresh.Texts(Layout), migrated.Texts(Layout));
    }

    [Fact]
    public void Later_steps_run_once_and_a_failing_one_changes_nothing()
    {
        using Connection db = Frozen();
        string[] steps = [.. Schema.Steps, "ALTER TABLE exams ADD COLUMN clinic TEXT DEFAULT 'here'"];

        Assert.Throws<SqliteException>(() => Schema.Migrate(db, "station.db", [.. steps, "not SQL"]));
        Assert.Equal(1, db.Number("PRAGMA user_version"));
        Schema.Migrate(db, "station.db", steps);
        Schema.Migrate(db, "station.db", steps);

        Assert.Equal((steps.Length, "here"), (db.Number("PRAGMA user_version"), db.Texts("SELECT clinic FROM exams")[0]));
    }

    [Fact]
    public void A_newer_database_is_refused_and_left_as_it_is()
    {
        using (Connection db = Frozen())
        {
            db.Run("PRAGMA user_version = 99");
        }

        byte[] before = File.ReadAllBytes(Folder.DatabasePath);

        Assert.Contains("schema 99, from a newer PcgEdge", Assert.Throws<SetupException>(() => new Database(Folder)).Message, StringComparison.Ordinal);
        Assert.Equal(before, File.ReadAllBytes(Folder.DatabasePath));
    }

    [Fact]
    public void Every_commit_is_forced_to_the_disk()
    {
        // Killing a process cannot show this, as the system still holds what was written.
        using Database database = new(Folder);

        Assert.Equal(("wal", 2), database.Write(db => (db.Texts("PRAGMA journal_mode")[0], db.Number("PRAGMA synchronous"))));
    }

    private Connection Frozen()
    {
        Connection db = new(Folder.DatabasePath);
        db.Run(File.ReadAllText(Path.Combine(Checkout.Root, "tests", "PcgEdge.Station.Tests", "Storage", "schema-1.sql")));
        return db;
    }
}
