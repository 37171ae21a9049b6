using System.Text.Json;
using PcgEdge.Emulator.Patients;

namespace PcgEdge.Cli.Tests.Published;

public sealed class TrainAndValidateTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_trained_model_is_the_same_for_any_number_of_jobs_and_segments()
    {
        string data = Labelled(3);

        Tool.Run("train", "hmm", data, "--out", _folder.File("one.json"), "--set", "rounds=3", "--jobs", "1").Expect(0);
        Tool.Run("train", "hmm", data, "--out", _folder.File("two.json"), "--set", "rounds=3", "--jobs", "3").Expect(0);
        ToolRun run = Tool.Run("segment", Inputs.Heart(_folder.File("new.wav"), 90), "--method", "hmm", "--set", "model=" + _folder.File("one.json"), "--format", "json").Expect(0);

        Assert.Equal(File.ReadAllText(_folder.File("one.json")), File.ReadAllText(_folder.File("two.json")));
        Assert.Equal(90, JsonElement.Parse(run.Out).GetProperty("heartRateBpm").GetDouble(), 2.0);
    }

    [Fact]
    public void One_unreadable_recording_does_not_stop_training()
    {
        string data = Labelled(2);
        File.WriteAllText(Path.Combine(data, "p1.wav"), "not a recording");

        ToolRun run = Tool.Run("train", "hmm", data, "--out", _folder.File("model.json"), "--set", "rounds=1").Expect(1);

        Assert.Contains("p1.wav", run.Error);
        Assert.True(File.Exists(_folder.File("model.json")));
    }

    [Fact]
    public void Training_says_what_it_lacks_and_never_overwrites_labels()
    {
        string data = Labelled(1);
        string labels = Path.Combine(data, "p1.tsv");

        Assert.Contains("not overwritten", Tool.Run("train", "hmm", data, "--out", labels).Expect(2).Error);
        Assert.Contains("gaussians", Tool.Run("train", "hmm", data, "--set", "gausians=2").Expect(2).Error);
        File.WriteAllLines(labels, File.ReadAllLines(labels)[..9]);
        Assert.Contains("at least 10", Tool.Run("train", "hmm", data, "--out", _folder.File("model.json")).Expect(1).Error);
        File.Delete(labels);
        Assert.Contains("NAME.tsv", Tool.Run("train", "hmm", data, "--out", _folder.File("model.json")).Expect(1).Error);
        Assert.False(File.Exists(_folder.File("model.json")));
    }

    [Fact]
    public void A_missing_model_is_named() => Assert.Contains(
        "gone.json: there is no such model",
        Tool.Run("segment", Inputs.Heart(_folder.File("a.wav")), "--method", "hmm", "--set", "model=" + _folder.File("gone.json")).Expect(1).Error);

    [Fact]
    public void Validate_gives_every_sound_a_verdict_and_a_reason_and_plots_the_curve()
    {
        string path = Inputs.Heart(_folder.File("a.wav"));

        JsonElement[] sounds = [.. JsonElement.Parse(Tool.Run("validate", path, "--format", "json").Expect(0).Out).GetProperty("sounds").EnumerateArray()];

        Assert.InRange(sounds.Count(sound => sound.GetProperty("verdict").GetString() == "confirmed"), 22, 27);
        Assert.All(sounds, sound => Assert.NotEmpty(sound.GetProperty("reason").GetString()!));
        Assert.Contains("RTS", Tool.Run("validate", path, "--format", "html").Expect(0).Out);
        Assert.Contains("second-opinion", Tool.Run("validate", path, "--set", "opinion=off").Expect(2).Error);
    }

    private string Labelled(int patients)
    {
        for (int seed = 1; seed <= patients; seed++)
        {
            Inputs.Labelled(_folder.File($"data/p{seed}.wav"), new SimulatedPatient { Seed = seed, HeartRateBpm = 70 + 10 * seed }.Record(12, pcgRateHz: 1000));
        }

        return _folder.File("data");
    }
}
