using System.Globalization;
using PcgEdge.Analysis;
using PcgEdge.Analysis.Murmur;
using PcgEdge.Analysis.Scoring;
using PcgEdge.Recordings;

namespace PcgEdge.Training.Murmur;

/// <summary>Exports what the screen would see of each recording, by each path that a signal may take to it.</summary>
internal sealed class MurmurFeaturesStep : ITrainingStep
{
    public string Name => "murmur-features";

    public string Usage => "CIRCOR FILE: write the murmur screen's features for a folder of CirCor recordings, as TSV";

    public void Run(string[] args)
    {
        if (args is not [string folder, string path])
        {
            throw new ArgumentException($"Usage: {Name} {Usage}");
        }

        ISegmenter segmenter = Methods.Create();
        People people = People.Read(folder);
        List<(string Start, MurmurFeatures? Features)> rows = [];
        foreach ((int index, InputRecord record) in InputFinder.Find([folder]).Records.Index())
        {
            Random random = new(index);
            Recording original = RecordingReader.Read(record.Path);
            Add("original", original);
            Add("device", SignalPaths.ThroughDevice(original, random));
            Add("tilted", SignalPaths.ThroughDevice(SignalPaths.Tilted(original, random), random));

            void Add(string signalPath, Recording recording)
            {
                Segmentation segmentation = segmenter.Segment(recording);
                BeatSpectrum[] beats = BeatSpectrum.AllIn(recording, segmentation);
                MurmurFeatures? features = beats.Length < MurmurFeatures.FewestBeats ? null : new(beats, segmentation);
                bool good = features is { IsMasked: false } && segmentation.Quality == SignalQuality.Good;
                rows.Add((FormattableString.Invariant($"{record.Name}\t{people.Of(record.Name).Fold}\t{signalPath}\t{good}\t{features?.LoudnessDb:G6}\t{features?.NoiseDb:G6}"), features));
            }
        }

        IReadOnlyList<string> groups = rows.Select(row => row.Features?.Groups).OfType<IReadOnlyList<string>>().First();
        File.WriteAllLines(path, rows
            .Select(row => string.Join('\t', [row.Start, .. row.Features?.Values.Select(value => value.ToString("G6", CultureInfo.InvariantCulture)) ?? []]))
            .Prepend(string.Join('\t', ["record", "fold", "path", "good", "loudnessDb", "noiseDb", .. groups])));
    }
}
