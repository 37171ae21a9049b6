using PcgEdge.Analysis.Neural;
using PcgEdge.Recordings;

namespace PcgEdge.Training.Neural;

/// <summary>The real sound that examples are made from: labelled hearts, the noise between them, and speech.</summary>
internal sealed class TrainingClips
{
    private const int ShortestNoiseMs = 2000;

    // The small sets are drawn more often than their size would have it, as each is a stethoscope.
    private const double SetWeightPower = 0.7;

    private readonly List<(Clip Clip, int First, int Last)> _hearts = [];
    private readonly List<double> _weightSums = [];

    public TrainingClips(IEnumerable<string> setFolders, string folds, string speechFolder)
    {
        foreach (string folder in setFolders)
        {
            List<double> labelledMs = [.. CorpusRecord.Read(folder, folds).Select(Add).Where(ms => ms > 0)];
            double scale = Math.Pow(labelledMs.Sum(), SetWeightPower - 1);
            labelledMs.ForEach(ms => _weightSums.Add(_weightSums.LastOrDefault() + (ms * scale)));
        }

        Speech = [.. Directory.GetFiles(speechFolder, "*.wav").Order(StringComparer.Ordinal).Select(path => At1kHz(RecordingReader.Read(path)))];
    }

    /// <summary>Recordings in which the labellers found no beat, and unlabelled parts that are much louder than the heart.</summary>
    public List<float[]> Noises { get; } = [];

    public List<float[]> Speech { get; }

    /// <summary>A random part of a random recording, as far inside its labels as they allow.</summary>
    public Clip Cut(Random random, double speed, int length)
    {
        (Clip clip, int first, int last) = Pick(random);
        double span = ExampleMaker.Length * speed;
        double start = random.Between(first - (0.1 * span), last - (0.9 * span));
        return clip.Play(Math.Max(0, Math.Min(start, clip.Samples.Length - span)), speed, length);
    }

    /// <summary>The sound of a real stethoscope with no heart: the middles of one recording's diastoles, shuffled.</summary>
    public float[] Background(Random random, int length)
    {
        while (true)
        {
            Clip clip = Pick(random).Clip;
            var pauses = clip.Runs().Where(run => run.State == HeartState.Diastole && run.Length >= 200).ToList();
            if (pauses.Count >= 8)
            {
                List<(int, int)> pieces = [.. Enumerable.Range(0, length / 40).Select(_ => random.Pick(pauses))
                    .Select(pause => (pause.Start + (int)(pause.Length * random.Between(0.15, 0.39)), pause.Start + (int)(pause.Length * random.Between(0.61, 0.85))))];
                return Retiming.Join(clip.Samples, pieces)[..length];
            }
        }
    }

    private static float[] At1kHz(Recording recording)
    {
        float[] samples = recording.Pcg.Resample(CleanSignal.RateHz).ToArray();
        return samples.HighPass(0.004);
    }

    private (Clip Clip, int First, int Last) Pick(Random random)
    {
        int found = _weightSums.BinarySearch(random.Between(0, _weightSums[^1]));
        return _hearts[found < 0 ? ~found : found];
    }

    private double Add(CorpusRecord record)
    {
        float[] samples = At1kHz(record.Recording);
        Clip clip = new(samples, new HeartState[samples.Length]);
        foreach (StateInterval row in record.Labels.Where(row => row.State is >= HeartState.S1 and <= HeartState.Diastole))
        {
            int start = Math.Clamp((int)Math.Round(row.StartS * 1000), 0, samples.Length);
            clip.States.AsSpan(start, Math.Clamp((int)Math.Round(row.EndS * 1000), start, samples.Length) - start).Fill(row.State);
        }

        var runs = clip.Runs().ToLookup(run => run.State != HeartState.Unknown);
        int labelledMs = runs[true].Sum(run => run.Length);
        if (labelledMs == 0)
        {
            Noises.Add(samples);
            return 0;
        }

        double heartLevel = clip.LabelledLevel();
        Noises.AddRange(runs[false].Where(run => run.Length >= ShortestNoiseMs).Select(run => samples.AsSpan(run.Start, run.Length).ToArray())
            .Where(part => part.InBandRms() > 1.6 * heartLevel));
        _hearts.Add((clip, runs[true].First().Start, runs[true].Max(run => run.Start + run.Length)));
        return labelledMs;
    }
}
