using PcgEdge.Analysis.Scoring;
using PcgEdge.Recordings;

namespace PcgEdge.Training.Neural;

/// <summary>A heart-sound recording of the corpus with its reference labels. A second channel is its ECG.</summary>
internal sealed record CorpusRecord(Recording Recording, IReadOnlyList<StateInterval> Labels)
{
    /// <summary>The records of the people in the given folds, such as "123", by name. They are read as they are asked for.</summary>
    public static IEnumerable<CorpusRecord> Read(string folder, string folds) =>
        LabelledRecord.Among(InputFinder.Find([folder]).Records)
            .Where(record => record.StatesPath is not null && folds.Contains((char)('0' + record.Person.Fold)))
            .OrderBy(record => record.Input.Name, StringComparer.Ordinal)
            .Select(record => new CorpusRecord(WithEcg(record.Input.Path), LabelFile.ReadStates(record.StatesPath!)));

    private static Recording WithEcg(string path) =>
        RecordingReader.Read(path, new ReadOptions { PcgChannel = "1", EcgChannel = Path.GetFileName(Path.GetDirectoryName(path)) == "cinc-a" ? "2" : null });
}
