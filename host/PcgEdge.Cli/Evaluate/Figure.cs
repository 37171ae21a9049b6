using PcgEdge.Analysis;
using PcgEdge.Analysis.Scoring;

namespace PcgEdge.Cli.Evaluate;

/// <summary>One row of the scores, as the text and the JSON name it.</summary>
internal sealed record Figure<T>(string Key, string Title, int Decimals, Func<T, double?> Of);

internal static class Figures
{
    public static IReadOnlyList<Figure<Evaluation>> Sounds { get; } =
    [
        new("records", "Records", 0, scores => scores.Records),
        .. Detections<Evaluation>("Labelled sounds", scores => scores.Score.Sounds),
        new("boundaries30Ms", "Boundaries within 30 ms, %", 2, scores => scores.Score.Boundaries.Percent),
        new("frameAccuracy", "Frames right, %", 2, scores => scores.Score.Frames.Percent),
        new("centres40Ms", "Centres within 40 ms, %", 2, scores => scores.Score.Centres.Percent),
        new("boundaryErrorMs", "Mean boundary error, ms", 1, scores => scores.Score.BoundaryErrorMs.Value),
        new("pascalDistanceMs", "PASCAL distance, ms a record", 1, scores => scores.Score.PascalDistanceMs.Value),
        new("pascalRecords", "  over the records with an answer", 0, scores => scores.Score.PascalDistanceMs.Count),
        new("unnamedSensitivity", "Sensitivity, names ignored, %", 2, scores => scores.Score.Unnamed.Sensitivity),
        new("unnamedPrecision", "Precision, names ignored, %", 2, scores => scores.Score.Unnamed.Precision),
        new("calibrationError", "Calibration error, points", 2, scores => scores.CalibrationErrorPercent),
        new("goodRecords", "Records called good", 0, scores => scores.RecordsThatAre(SignalQuality.Good)),
        new("poorRecords", "Records called poor", 0, scores => scores.RecordsThatAre(SignalQuality.Poor)),
        new("unusableRecords", "Records called unusable", 0, scores => scores.RecordsThatAre(SignalQuality.Unusable)),
    ];

    public static IReadOnlyList<Figure<Evaluation>> Validation { get; } =
    [
        new("devicePrecision", "Right, device alone, %", 2, scores => scores.Reported.Percent),
        new("confirmedPrecision", "Right, confirmed sounds, %", 2, scores => Confirmed(scores).Percent),
        new("confirmedShare", "Confirmed, % of the device's", 2, scores => new Share(Confirmed(scores).Whole, scores.Reported.Whole).Percent),
        new("confirmedCoverage", "Confirmed, % of the labelled", 2, scores => new Share(Confirmed(scores).Part, scores.Score.Sounds.Events).Percent),
        .. new[] { ("corrected", Verdict.Corrected), ("unverified", Verdict.Unverified), ("rejected", Verdict.Rejected) }.SelectMany(other => OtherVerdict(other.Item1, other.Item2)),
    ];

    public static IReadOnlyList<Figure<Scoreboard>> RPeaks { get; } =
    [
        new("records", "Records", 0, board => board.BeatRecords),
        .. Detections<Scoreboard>("Labelled beats", board => board.Beats),
        new("f1Within30Ms", "F1 within 30 ms", 2, board => board.CloseBeats.F1),
    ];

    private static Share Confirmed(Evaluation scores) => scores.Verdicts.GetValueOrDefault(Verdict.Confirmed);

    private static Figure<Evaluation>[] OtherVerdict(string word, Verdict verdict) =>
    [
        new(word, $"Sounds {word}", 0, scores => scores.Verdicts.GetValueOrDefault(verdict).Whole),
        new(word + "Precision", "  of which right, %", 2, scores => scores.Verdicts.GetValueOrDefault(verdict) is { Whole: > 0 } share ? share.Percent : null),
    ];

    private static Figure<T>[] Detections<T>(string events, Func<T, Tally> tally) =>
    [
        new("events", events, 0, scores => tally(scores).Events),
        new("missed", "Missed", 0, scores => tally(scores).Missed),
        new("false", "False", 0, scores => tally(scores).False),
        new("sensitivity", "Sensitivity, %", 2, scores => tally(scores).Sensitivity),
        new("precision", "Precision, %", 2, scores => tally(scores).Precision),
        new("f1", "F1", 2, scores => tally(scores).F1),
    ];
}
