using PcgEdge.Analysis.Murmur;

namespace PcgEdge.Station.Exams;

/// <summary>Whose clock gave an exam its date. A Pi has no clock battery, so a phone's is the better one.</summary>
internal enum Clock
{
    Station,
    Browser,
}

/// <summary>Where a recording came from.</summary>
internal enum Origin
{
    Device,
    Emulator,
    Upload,
}

/// <summary>One visit of one patient.</summary>
/// <param name="Id">Random, and so unique among all stations.</param>
/// <param name="Number">Counts up on this station, and gives the order.</param>
/// <param name="StartedAt">For people to read; nothing depends on it.</param>
/// <param name="Clock">The clock that <paramref name="StartedAt"/> was read from.</param>
/// <param name="Patient">Who was examined.</param>
/// <param name="Murmur">The screen's answer, or null while the exam is open.</param>
/// <param name="Emulated">True when any recording in use came from the emulator and not from a person.</param>
internal sealed record ExamHeading(string Id, long Number, DateTimeOffset StartedAt, Clock Clock, Patient Patient, MurmurFinding? Murmur, bool Emulated);

/// <summary>An exam with all that was found.</summary>
/// <param name="Heading">What a list shows of it.</param>
/// <param name="Sites">The four sites, in the order of recording.</param>
/// <param name="Result">Null until the exam is finished.</param>
internal sealed record Exam(ExamHeading Heading, IReadOnlyList<ExamSite> Sites, ExamResult? Result)
{
    /// <summary>The recordings that count: one for each site that has any.</summary>
    public IEnumerable<Take> Takes() => Sites.Select(site => site.Recording).OfType<Take>();
}

/// <summary>A chest site of an exam.</summary>
/// <param name="Site">One of <see cref="ChestSites.All"/>.</param>
/// <param name="Recording">Its latest saved recording that can be used, or else its latest.</param>
/// <param name="OtherRecordings">How many more it has; they are kept.</param>
/// <param name="Skipped">True when it was passed over and has no recording.</param>
internal sealed record ExamSite(string Site, Take? Recording, int OtherRecordings, bool Skipped);

/// <summary>One recording at one site, without its samples.</summary>
/// <param name="Id">Random.</param>
/// <param name="ExamId">Its exam.</param>
/// <param name="Site">Its site.</param>
/// <param name="Origin">What kind of source made it.</param>
/// <param name="Source">That source's name and versions, or the uploaded file's name.</param>
/// <param name="DurationS">The length of what is stored.</param>
/// <param name="Analysis">The latest analysis, or null while it is unfinished.</param>
internal sealed record Take(string Id, string ExamId, string Site, Origin Origin, string Source, double DurationS, TakeAnalysis? Analysis);

/// <summary>The answer for a whole exam.</summary>
/// <param name="Murmur">The screen over every recorded site.</param>
/// <param name="HeartRateBpm">The median rate of the sites with the best quality.</param>
/// <param name="Versions">What made it.</param>
internal sealed record ExamResult(MurmurResult Murmur, double? HeartRateBpm, Versions Versions);

/// <summary>A recording that a power cut, a lost link or a full disk left unfinished.</summary>
internal sealed record Interruption(string Id, string ExamId, long ExamNumber, string Site, double DurationS);

internal static class ChestSites
{
    /// <summary>Aortic, pulmonary, tricuspid and mitral: the order in which they are recorded.</summary>
    public static IReadOnlyList<string> All { get; } = ["AV", "PV", "TV", "MV"];

    public static string Require(string site) => All.Contains(site) ? site : throw new RefusedException(Refusal.NotFound, "The sites are AV, PV, TV and MV.");
}
