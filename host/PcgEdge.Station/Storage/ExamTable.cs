using System.Globalization;
using Microsoft.Data.Sqlite;
using PcgEdge.Analysis;
using PcgEdge.Analysis.Murmur;
using PcgEdge.Station.Exams;

namespace PcgEdge.Station.Storage;

/// <summary>The statements on exams and their results.</summary>
internal static class ExamTable
{
    private const string Heading = "SELECT id, number, started_at, clock, name, code, age_months, sex, notes, murmur, emulated FROM exams";
    private const int MostSearchWords = 8;

    public static string AddExam(this Connection db, Patient patient, DateTimeOffset startedAt, Clock clock)
    {
        string id = Guid.NewGuid().ToString();
        db.Run(
            "INSERT INTO exams (id, started_at, clock, name, code, sex, notes, search) VALUES ($1, $2, $3, '', '', '', '', '')",
            id, startedAt.ToString("yyyy-MM-dd'T'HH:mm:sszzz", CultureInfo.InvariantCulture), clock.Code());
        db.SetPatient(id, patient);
        return id;
    }

    public static void SetPatient(this Connection db, string id, Patient patient) => db.Run(
        "UPDATE exams SET name = $2, code = $3, age_months = $4, sex = $5, notes = $6, search = $7 WHERE id = $1",
        id, patient.Name, patient.Code, patient.AgeMonths, patient.Sex.Code(), patient.Notes, SearchText.Fold($"{patient.Name} {patient.Code} {patient.Notes}"));

    public static void Skip(this Connection db, string id, string site) =>
        db.Run("UPDATE exams SET skipped = trim(skipped || ' ' || $2) WHERE id = $1 AND instr(skipped, $2) = 0", id, site);

    public static void AddResult(this Connection db, string id, ExamResult result) =>
        db.Run("INSERT INTO results SELECT $1, coalesce(max(position), 0) + 1, $2 FROM results WHERE exam_id = $1", id, Json.Write(result));

    /// <summary>Notes a change: the revision tells a restore which copy is newer, and the rest saves a list from opening each exam.</summary>
    public static void Touch(this Connection db, string id, MurmurFinding? murmur, bool emulated) =>
        db.Run("UPDATE exams SET revision = revision + 1, murmur = $2, emulated = $3 WHERE id = $1", id, murmur?.Code(), emulated);

    public static int DeleteExam(this Connection db, string id) => db.Run("DELETE FROM exams WHERE id = $1", id);

    public static ExamHeading HeadingOf(this Connection db, string id) =>
        db.Rows(Heading + " WHERE id = $1", ReadHeading, id).FirstOrDefault() ?? throw new RefusedException(Refusal.NotFound);

    public static ExamHeading? FindNumber(this Connection db, long number) => db.Rows(Heading + " WHERE number = $1", ReadHeading, number).FirstOrDefault();

    public static Exam LoadExam(this Connection db, string id)
    {
        ExamHeading heading = db.HeadingOf(id);
        string skipped = db.Texts("SELECT skipped FROM exams WHERE id = $1", id)[0];
        ILookup<string, Take> saved = db.TakesOf(id).Where(take => take.Analysis is not null).ToLookup(take => take.Site);
        string? result = db.Texts("SELECT json FROM results WHERE exam_id = $1 ORDER BY position DESC LIMIT 1", id).FirstOrDefault();
        return new Exam(heading, [.. ChestSites.All.Select(Site)], result is null ? null : Json.Read<ExamResult>(result));

        // A retake in which nothing can be heard must not hide a murmur that the one before it found.
        ExamSite Site(string site) => new(
            site,
            saved[site].LastOrDefault(take => take.Analysis!.Quality != SignalQuality.Unusable) ?? saved[site].LastOrDefault(),
            Math.Max(0, saved[site].Count() - 1),
            !saved.Contains(site) && skipped.Contains(site, StringComparison.Ordinal));
    }

    /// <summary>The newest exams below a number that match every word: in the name, code or notes, as the number, or as the start of the date.</summary>
    public static List<ExamHeading> Search(this Connection db, string query, MurmurFinding? murmur, long before, int limit)
    {
        string[] words = [.. SearchText.Fold(query).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Take(MostSearchWords)];
        IEnumerable<string> conditions = words.Select((_, index) => FormattableString.Invariant($"${index + 4}")).Select(word =>
            $" AND (instr(search, {word}) OR CAST(number AS TEXT) = ltrim({word}, '#') OR (instr({word}, '-') AND instr(started_at, {word}) = 1))");
        return db.Rows(
            $"{Heading} WHERE number < $1 AND ($2 IS NULL OR murmur = $2){string.Concat(conditions)} ORDER BY number DESC LIMIT $3",
            ReadHeading,
            [before, murmur?.Code(), limit, .. words]);
    }

    private static ExamHeading ReadHeading(SqliteDataReader row) => new(
        row.GetString(0),
        row.GetInt64(1),
        DateTimeOffset.Parse(row.GetString(2), CultureInfo.InvariantCulture),
        Json.FromCode<Clock>(row.GetString(3)),
        new Patient
        {
            Name = row.GetString(4),
            Code = row.GetString(5),
            AgeMonths = row.IsDBNull(6) ? null : row.GetInt32(6),
            Sex = Json.FromCode<Sex>(row.GetString(7)),
            Notes = row.GetString(8),
        },
        row.IsDBNull(9) ? null : Json.FromCode<MurmurFinding>(row.GetString(9)),
        row.GetBoolean(10));
}
