using System.Diagnostics;
using System.Text.Json;
using PcgEdge.Analysis.Dsp;
using PcgEdge.Analysis.Scoring;
using PcgEdge.Emulator.Patients;
using PcgEdge.Recordings;

namespace PcgEdge.Analysis.Tests.Scoring;

public sealed class ScorerTests
{
    // Three beats of one second, then two seconds that nobody labelled.
    private static readonly StateInterval[] Labels = [.. Beat(0), .. Beat(1), .. Beat(2), new(3, 5, HeartState.Unknown)];

    [Fact]
    public void The_labels_themselves_score_perfectly()
    {
        SoundScore score = Scorer.Score(Labels, Labels);

        Assert.Equal(new Tally(6, 0, 0), score.Sounds);
        Assert.Equal((new Share(9, 9), new Share(300, 300)), (score.Boundaries, score.Frames));
        Assert.Equal((0, 0), (score.BoundaryErrorMs.Value, score.PascalDistanceMs.Value));
    }

    [Theory]
    [InlineData(0.030, 6, 9, 6)]
    [InlineData(0.035, 6, 0, 6)]
    [InlineData(0.060, 6, 0, 0)]
    [InlineData(0.061, 0, 0, 0)]
    public void Each_measure_has_its_own_tolerance(double lateS, int sounds, int boundaries, int centres)
    {
        SoundScore score = Scorer.Score(Labels, [.. Beat(lateS), .. Beat(1 + lateS), .. Beat(2 + lateS)]);

        Assert.Equal((sounds, boundaries, centres), (score.Sounds.Hit, score.Boundaries.Part, score.Centres.Part));
        Assert.Equal(1000 * lateS, score.PascalDistanceMs.Value!.Value, 1e-6);
        Assert.Equal(sounds == 0 ? 0 : 1000 * lateS, score.BoundaryErrorMs.Value ?? 0, 1e-6);
    }

    [Fact]
    public void A_wrong_name_is_both_missed_and_false_unless_names_are_ignored()
    {
        SoundScore score = Scorer.Score(Labels, [new(0, 0.1, HeartState.S2), new(3.5, 3.6, HeartState.S1)]);

        Assert.Equal(new Tally(0, 6, 1), score.Sounds);
        Assert.Equal(new Tally(1, 5, 0), score.Unnamed);
    }

    [Fact]
    public void No_answer_misses_everything_and_has_no_distance()
    {
        SoundScore score = Scorer.Score(Labels, new Segmentation("x", "test", 5));

        Assert.Equal(new Tally(0, 6, 0), score.Sounds);
        Assert.Null(score.PascalDistanceMs.Value);
    }

    [Fact]
    public void Verdicts_and_confidence_are_judged_only_where_there_are_labels()
    {
        HeartSound misnamed = new(SoundKind.S1, 0.3, 0.4, 0.55);
        Evaluation evaluation = new();
        evaluation.Add(Labels, new Segmentation("x", "test", 5)
        {
            Sounds =
            [
                new(SoundKind.S1, 0, 0.1, 1) { Verdict = Verdict.Confirmed },
                misnamed with { Kind = SoundKind.S2, Verdict = Verdict.Corrected, Original = misnamed },
                new(SoundKind.S1, 0.6, 0.7, 0.55) { Verdict = Verdict.Confirmed },
                new(SoundKind.S2, 0.8, 0.9, 0.2) { Verdict = Verdict.Rejected },
                new(SoundKind.S1, 4, 4.1, 1) { Verdict = Verdict.Confirmed },
            ],
        });

        Assert.Equal([new Share(1, 2), new Share(1, 1), new Share(0, 1)], evaluation.Verdicts.Values);
        Assert.Equal(new Share(1, 4), evaluation.Reported);
        Assert.Equal([(0.5, new Share(1, 2)), (0.99, new Share(1, 1))], evaluation.Calibration.Select(bin => (bin.From, bin.Right)));
        Assert.Equal(100 * 0.1 / 3, evaluation.CalibrationErrorPercent, 1e-6);
    }

    [FactNeeding(Needs.SharedData, "python3")]
    public void Every_figure_equals_the_reference_scorers_on_untidy_labels()
    {
        using TempFolder reference = new(), predicted = new();
        Random random = new(5);
        SoundScore pooled = default;
        foreach (string path in Directory.GetFiles(Path.Combine(Checkout.Shared, "data", "corpus", "circor"), "*.tsv").Order().Take(120))
        {
            IReadOnlyList<StateInterval> labels = LabelFile.ReadStates(path);
            Segmentation result = new("x", "test", labels[^1].EndS + 1) { Sounds = [.. Disturb(labels, random)] };
            pooled += Scorer.Score(labels, result);
            File.Copy(path, reference.File(Path.GetFileName(path)));
            using StreamWriter writer = new(predicted.File(Path.GetFileName(path)));
            LabelFile.WriteStates(writer, result.ToIntervals());
        }

        using Process python = Process.Start(
            new ProcessStartInfo("python3", [Path.Combine(Checkout.Shared, "tools", "score"), reference.Path, predicted.Path, "--json"]) { RedirectStandardOutput = true })!;
        Dictionary<string, double> theirs = JsonSerializer.Deserialize<Dictionary<string, double>>(python.StandardOutput.ReadToEnd())!;

        Assert.InRange(pooled.Sounds.F1, 50, 90);
        Assert.Equal(
            [theirs["events"], theirs["sensitivity"], theirs["ppv"], theirs["f1"], theirs["boundaries_30ms"], theirs["frame_accuracy"]],
            new[] { pooled.Sounds.Events, pooled.Sounds.Sensitivity, pooled.Sounds.Precision, pooled.Sounds.F1, pooled.Boundaries.Percent, pooled.Frames.Percent }
                .Select(figure => Math.Round(figure, 2)));
    }

    [Fact]
    public void R_peaks_pair_one_to_one() => Assert.Equal(new Tally(2, 1, 2), Scorer.ScoreBeats([1, 2, 3], [0.9, 1.1, 2.15, 3.16]));

    [Fact]
    public void A_person_keeps_one_fold_under_every_record_and_patient_number()
    {
        using TempFolder folder = new();
        File.WriteAllText(folder.File("patients.csv"), "Patient ID,Note,Murmur,Person\r\n10,\"a, b\",Present,abc\r\n11,,Absent,abc\r\n");
        File.WriteAllText(folder.File("records.csv"), "Record;Person\nr_1;a\n");
        People people = People.Read(folder.Path);

        Assert.Equal([new("abc", true), new("abc"), new("a"), new Person("77")], new[] { "10_AV", "11_MV_2", "r_1", "77_PV" }.Select(people.Of));

        // SHA-256 of "abc" begins with 0xBA, and that of the empty text with 0xE3.
        Assert.Equal((2, 3), (new Person("abc").Fold, new Person("").Fold));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(10)]
    public void Noise_has_the_stated_ratio_and_repeats_with_its_seed(double snrDb)
    {
        Recording clean = new SimulatedPatient().Record(10).Recording;
        float[] Added(int seed) => [.. new InBandNoise(snrDb, seed).AddTo(clean).Pcg.ToArray().Zip(clean.Pcg.ToArray(), (noisy, sample) => noisy - sample)];
        static double LevelDb(float[] samples, PassBand band) => 10 * Math.Log10(FilterDesign.Butterworth(4, band, 2000).Apply(samples).Sum(sample => sample * sample));
        PassBand inBand = new(25, 400);

        Assert.Equal(snrDb, LevelDb(clean.Pcg.ToArray(), inBand) - LevelDb(Added(1), inBand), 0.7);
        Assert.True(LevelDb(Added(1), PassBand.Above(700)) < LevelDb(Added(1), inBand) - 25);
        Assert.Equal(Added(1), Added(1));
        Assert.NotEqual(Added(1), Added(2));
    }

    private static StateInterval[] Beat(double startS) =>
    [
        new(startS, startS + 0.1, HeartState.S1), new(startS + 0.1, startS + 0.3, HeartState.Systole),
        new(startS + 0.3, startS + 0.4, HeartState.S2), new(startS + 0.4, startS + 1, HeartState.Diastole),
    ];

    /// <summary>Moves the sounds by whole 5 ms steps, which puts many exactly on a tolerance or a frame, and loses, misnames and invents some.</summary>
    private static IEnumerable<HeartSound> Disturb(IEnumerable<StateInterval> labels, Random random)
    {
        double freeFromS = 0;
        foreach (StateInterval row in labels.Where(row => random.NextDouble() < (row.State is HeartState.S1 or HeartState.S2 ? 0.95 : 0.05)))
        {
            double shiftS = 0.005 * random.Next(-13, 14), startS = Math.Max(freeFromS, row.StartS + shiftS);
            freeFromS = Math.Max(startS + 0.02, Math.Min(row.EndS + shiftS, startS + 0.2));
            yield return new HeartSound(row.State == HeartState.S1 ^ random.NextDouble() < 0.05 ? SoundKind.S1 : SoundKind.S2, startS, freeFromS, 1);
        }
    }
}
