using PcgEdge.Analysis.Scoring;
using PcgEdge.Emulator.Patients;
using PcgEdge.Recordings;

namespace PcgEdge.Analysis.Tests.Published;

/// <summary>Runs a published method on its own, without the quality check, and holds every result to the promises of its type.</summary>
internal static class Trial
{
    public static Dictionary<string, string> Settings(string text) =>
        text.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(pair => pair.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]);

    public static Segmentation Run(string method, Recording recording, string settings = "") =>
        WellFormed(Methods.Create(method, Settings("quality=off " + settings)).Segment(recording));

    public static double F1(string method, SimulatedRecording patient, string settings = "") => F1(patient, Run(method, patient.Recording, settings));

    public static double F1(SimulatedRecording patient, Segmentation result) => Scorer.Score(patient.Labels, result).Sounds.F1;

    /// <summary>The same recording with each sample replaced, given its time and value.</summary>
    public static Recording Change(Recording recording, Func<double, float, double> change) => recording with { Pcg = Change(recording.Pcg, change) };

    public static Signal Change(Signal signal, Func<double, float, double> change) =>
        Signal.FromSamples([.. signal.ToArray().Select((sample, i) => (float)change(i / signal.RateHz, sample))], signal.RateHz);

    public static Segmentation WellFormed(Segmentation result)
    {
        double freeFromS = 0;
        foreach (HeartSound sound in result.Sounds)
        {
            Assert.True(sound.StartS >= freeFromS && sound.EndS > sound.StartS && sound.EndS <= result.DurationS, $"{sound} after {freeFromS}");
            Assert.InRange(sound.Confidence, 0, 1);
            freeFromS = sound.EndS;
        }

        Assert.NotEmpty(result.Curves);
        Assert.All(result.Curves, curve => Assert.True(curve.Values.All(float.IsFinite), curve.Name));
        return result;
    }
}
