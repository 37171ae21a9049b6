using System.Text.Json;
using PcgEdge.Analysis;
using PcgEdge.Analysis.Murmur;

namespace PcgEdge.Cli.Screen;

/// <summary>The screen's results in words.</summary>
internal static class ScreenWording
{
    public const string AbsentCaveat = "Absent means only that no murmur was heard: it does not rule out heart disease.";

    /// <summary>The word for scripts, such as <c>too-few-beats</c>; empty for no value.</summary>
    public static string Code(Enum? value) => value is null ? "" : JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    public static string Tally(IReadOnlyList<ScreenedPatient> patients)
    {
        int Count(MurmurFinding finding) => patients.Count(patient => patient.Result.Finding == finding);
        return $"Murmur present in {Count(MurmurFinding.Present)}, absent in {Count(MurmurFinding.Absent)} and unknown in {Count(MurmurFinding.Unknown)} of {patients.Count}.";
    }

    public static string Advice(ScreenedPatient patient) => patient.Result.Finding switch
    {
        MurmurFinding.Present => "A murmur was heard: refer for examination.",
        MurmurFinding.Absent => "No murmur was heard. This does not rule out heart disease.",
        _ when patient.Recordings.FirstOrDefault(recording => recording.Evidence.Problem == patient.Result.Reason).Evidence is { } cause => Advice(cause),
        _ => Advice(patient.Result.Reason),
    };

    /// <summary>For a recording that could not be judged.</summary>
    public static string Advice(SiteEvidence evidence) =>
        evidence is { Problem: UnknownReason.Unusable, QualityReason: not QualityReason.None } ? QualityAdvice.For(evidence.QualityReason) : Advice(evidence.Problem);

    private static string Advice(UnknownReason? reason) => reason switch
    {
        UnknownReason.NoRecording => "A recording could not be read: record again.",
        UnknownReason.TooFewBeats => "Too few whole beats were heard: record again for at least 15 seconds.",
        UnknownReason.LowSampleRate => "The sample rate is too low to carry a murmur: record at 1000 Hz or more.",
        UnknownReason.Noisy => "The sound is not clear enough to rule out a murmur: record all four sites again, for 15 seconds each, where it is quieter.",
        UnknownReason.Borderline => "There may be a faint murmur: record all four sites again, and refer if it stays unclear.",
        _ => "No usable heart sounds were found: record again.",
    };
}
