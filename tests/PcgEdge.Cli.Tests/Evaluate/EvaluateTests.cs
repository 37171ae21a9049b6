using System.Diagnostics;
using System.Text.Json.Nodes;
using PcgEdge.Emulator.Patients;
using PcgEdge.Recordings;

namespace PcgEdge.Cli.Tests.Evaluate;

public sealed class EvaluateTests : IDisposable
{
    private readonly TempFolder _folder = new();

    // The person "d" is in fold 0, and "abc" is not.
    public EvaluateTests()
    {
        File.WriteAllText(_folder.File("patients.csv"), "Patient ID,Murmur,Person\n1,Present,abc\n2,Absent,d\n");
        Inputs.Labelled(_folder.File("1_AV.wav"), new SimulatedPatient { Murmur = PatientMurmur.Mid }.Record(10));
        Inputs.Labelled(_folder.File("2_AV.wav"), new SimulatedPatient { Seed = 2 }.Record(10));
        Inputs.Labelled(_folder.File("2_MV.wav"), new SimulatedPatient { Seed = 3 }.Record(10));
    }

    [Fact]
    public void People_are_split_and_murmur_patients_stand_apart()
    {
        JsonNode all = Scores();

        Assert.Equal([3, 1, 2], new[] { "sounds", "murmur", "others" }.Select(group => (int)all[group]!["records"]!));
        Assert.InRange((double)all["sounds"]!["f1"]!, 90, 100);
        Assert.Equal(all["others"]!.ToJsonString(), Scores("--split", "held-out")["sounds"]!.ToJsonString());
        Assert.Equal(all["murmur"]!.ToJsonString(), Scores("--split", "tuning")["sounds"]!.ToJsonString());
    }

    [Fact]
    public void Noise_lowers_the_score_in_the_same_way_every_time()
    {
        JsonNode noisy = Scores("--snr-db", "-20");

        Assert.InRange((double)noisy["sounds"]!["f1"]!, 0, 70);
        Assert.Equal(Scores("--snr-db", "3").ToJsonString(), Scores("--snr-db", "3", "--jobs", "1").ToJsonString());
    }

    [Fact]
    public void An_unreadable_recording_counts_as_missed_and_heads_the_worst()
    {
        File.WriteAllText(_folder.File("2_AV.wav"), "junk");
        ToolRun run = Tool.Run("evaluate", _folder.Path, "--method", "device", "--worst", "1", "--calibration").Expect(1);

        Assert.Matches(@"Records with most errors\n.*\n  2_AV +2\d +0 +0\.00\n", run.Out);
        Assert.Contains("Calibration, by confidence", run.Out);
        Assert.Contains("count as missed", run.Error);
    }

    [Fact]
    public void Validation_is_scored_beside_the_device_alone()
    {
        JsonNode validated = Scores("--validate")["sounds"]!;

        Assert.Equal((double)Scores()["sounds"]!["precision"]!, (double)validated["devicePrecision"]!);
        Assert.InRange((double)validated["confirmedShare"]!, 70, 100);
    }

    [Fact]
    public void R_peaks_are_scored_where_the_labels_are_beats()
    {
        SimulatedRecording patient = new SimulatedPatient().Record(30);
        Inputs.Wav(_folder.File("e.wav"), patient.Recording.Ecg!);
        using (StreamWriter beats = new(_folder.File("e.beats")))
        {
            LabelFile.WriteBeats(beats, patient.RPeaksS.Select(timeS => timeS + 0.1));
        }

        JsonNode peaks = Scores()["rPeaks"]!;

        Assert.InRange((double)peaks["f1"]!, 97, 100);
        Assert.Equal(0, (double)peaks["f1Within30Ms"]!);
    }

    [Fact]
    public void Recordings_without_labels_are_an_error()
    {
        Inputs.Heart(_folder.File("bare/x.wav"));

        Assert.Contains("No recording has labels", Tool.Run("evaluate", _folder.File("bare")).Expect(1).Error);
    }

    [FactNeeding(Needs.SharedData, "python3")]
    public void On_real_recordings_it_equals_the_reference_scorer_run_on_the_results_of_segment()
    {
        string samples = Path.GetDirectoryName(Checkout.Sample("x"))!, results = _folder.File("results");
        string[] names = [.. Directory.GetFiles(samples, "*.tsv").Select(path => Path.GetFileNameWithoutExtension(path))];
        string[] inputs = [.. InputFinder.Find([samples]).Records.Where(record => names.Contains(record.Name)).Select(record => record.Path)];
        File.WriteAllLines(_folder.File("only"), names);
        Tool.Run(["segment", .. inputs, "--method", "device", "--out", results]).Expect(0);
        using Process python = Process.Start(
            new ProcessStartInfo("python3", [Path.Combine(Checkout.Shared, "tools", "score"), samples, results, "--only", _folder.File("only"), "--json"]) { RedirectStandardOutput = true })!;
        JsonNode theirs = JsonNode.Parse(python.StandardOutput.ReadToEnd())!;
        JsonNode ours = JsonNode.Parse(Tool.Run(["evaluate", .. inputs, "--method", "device", "--format", "json"]).Expect(0).Out)!["sounds"]!;

        Assert.InRange((double)ours["f1"]!, 80, 100);
        Assert.Equal(
            new[] { "records", "events", "sensitivity", "ppv", "f1", "boundaries_30ms", "frame_accuracy" }.Select(name => (double)theirs[name]!),
            new[] { "records", "events", "sensitivity", "precision", "f1", "boundaries30Ms", "frameAccuracy" }.Select(name => (double)ours[name]!));
    }

    public void Dispose() => _folder.Dispose();

    private JsonNode Scores(params string[] args) => JsonNode.Parse(Tool.Run(["evaluate", _folder.Path, "--method", "device", "--format", "json", .. args]).Expect(0).Out)!;
}
