using PcgEdge.Analysis.Murmur;
using PcgEdge.Recordings;

namespace PcgEdge.Cli.Screen;

/// <summary>A patient's result and what it rests on.</summary>
internal sealed record ScreenedPatient(InputRecord Input, IReadOnlyList<(string Site, SiteEvidence Evidence)> Recordings, MurmurResult Result)
{
    /// <summary>A file with no evidence could not be read. It still counts, so that its site is asked for again.</summary>
    public static ScreenedPatient From(PatientFiles files, IReadOnlyDictionary<string, SiteEvidence> evidenceByPath)
    {
        SiteEvidence unread = new(MurmurScreen.ModelVersion, 0) { Problem = UnknownReason.NoRecording };
        (string, SiteEvidence)[] recordings = [.. files.Recordings.Select(file => (file.Site, evidenceByPath.GetValueOrDefault(file.Record.Path, unread)))];
        return new ScreenedPatient(files.Input, recordings, MurmurScreen.Combine(recordings));
    }
}
