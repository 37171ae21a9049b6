using PcgEdge.Analysis;
using PcgEdge.Analysis.Scoring;
using PcgEdge.Recordings;

namespace PcgEdge.Cli.Evaluate;

/// <summary>Everything that one run of <c>evaluate</c> has scored.</summary>
/// <param name="method">The method's name.</param>
/// <param name="split">Which people were taken.</param>
/// <param name="noise">What was added to the recordings, if anything.</param>
/// <param name="toleranceMs">Replaces the usual tolerances, for sounds and R peaks alike.</param>
internal sealed class Scoreboard(string method, string split, InBandNoise? noise, double? toleranceMs)
{
    private readonly List<(string Record, Tally Tally)> _records = [];

    public string Method => method;

    public string Split => split;

    public InBandNoise? Noise => noise;

    public double SoundToleranceS => toleranceMs / 1000 ?? Scorer.SoundToleranceS;

    public double BeatToleranceS => toleranceMs / 1000 ?? Scorer.BeatToleranceS;

    public Evaluation Everyone => field ??= new(SoundToleranceS);

    public Evaluation WithMurmur => field ??= new(SoundToleranceS);

    public Evaluation Others => field ??= new(SoundToleranceS);

    public int BeatRecords { get; private set; }

    public Tally Beats { get; private set; }

    /// <summary>The R peaks within 30 ms.</summary>
    public Tally CloseBeats { get; private set; }

    /// <summary>The groups to show: the people with a murmur stand apart where there are any.</summary>
    public (string Title, Evaluation Scores)[] Groups => WithMurmur.Records == 0
        ? [("all", Everyone)]
        : [("all", Everyone), ("murmur", WithMurmur), ("others", Others)];

    public void AddSounds(LabelledRecord record, IReadOnlyList<StateInterval> labels, Segmentation result)
    {
        _records.Add((record.Input.Name, Everyone.Add(labels, result).Sounds));
        (record.Person.HasMurmur ? WithMurmur : Others).Add(labels, result);
    }

    public void AddBeats(LabelledRecord record, IReadOnlyList<double> referenceS, IReadOnlyList<double> foundS)
    {
        Tally tally = Scorer.ScoreBeats(referenceS, foundS, BeatToleranceS);
        _records.Add((record.Input.Name, tally));
        BeatRecords++;
        Beats += tally;
        CloseBeats += Scorer.ScoreBeats(referenceS, foundS, Scorer.BoundaryToleranceS);
    }

    public IEnumerable<(string Record, Tally Tally)> Worst(int count) => _records.OrderByDescending(record => record.Tally.Errors).Take(count);
}
