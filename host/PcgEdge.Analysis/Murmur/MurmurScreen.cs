using PcgEdge.Recordings;

namespace PcgEdge.Analysis.Murmur;

/// <summary>Listens for a systolic murmur: first in each recording, then over a patient's chest sites.</summary>
public static class MurmurScreen
{
    /// <summary>Names the model, for storing with a result.</summary>
    public static string ModelVersion => "none";

    /// <summary>Judges one recording.</summary>
    public static SiteEvidence Examine(Recording recording, Segmentation segmentation) => new(ModelVersion, 0) { Problem = UnknownReason.Unusable };

    /// <summary>Judges a patient.</summary>
    public static MurmurResult Combine(IEnumerable<(string Site, SiteEvidence Evidence)> recordings) => new(MurmurFinding.Unknown) { Reason = UnknownReason.Unusable };
}
