using PcgEdge.Emulator.Patients;

namespace PcgEdge.Core.Tests.Ecg;

/// <summary>A peak as the detector reported it; one from the drain has no delay.</summary>
internal readonly record struct Report(int PeakMs, int DelayMs, bool IsReliable);

/// <summary>Samples at the detector's rate with their true peaks, and ways to spoil them.</summary>
internal sealed record TestEcg(int[] Samples, int[] PeaksMs)
{
    /// <summary>The height of the R wave, a fifth of a 12-bit converter's range.</summary>
    public const int RCounts = 800;

    public const int SampleMs = 4;
    private const int ToleranceMs = 16;

    /// <summary>A complex that the recording's edge cuts may or may not be found.</summary>
    private const int EdgeMs = 100;

    public int LengthMs => Samples.Length * SampleMs;

    public static TestEcg Of(SimulatedPatient patient, double durationS = 20)
    {
        SimulatedRecording simulated = patient.Record(durationS, 1000, RPeakDetector.RateHz);
        const double RHeight = 0.4;
        return new(
            [.. simulated.Recording.Ecg!.ToArray().Select(value => (int)Math.Round(value / RHeight * RCounts))],
            [.. simulated.RPeaksS.Select(timeS => (int)Math.Round(1000 * timeS))]);
    }

    public static TestEcg At(int bpm, double durationS = 20) => Of(new SimulatedPatient { HeartRateBpm = bpm }, durationS);

    public static TestEcg Flat(double durationS) => new(new int[(int)(durationS * RPeakDetector.RateHz)], []);

    /// <summary>Replaces each sample by a function of its time in ms and its value.</summary>
    public TestEcg Map(Func<int, int, double> change) =>
        this with { Samples = [.. Samples.Select((value, i) => (int)Math.Round(change(i * SampleMs, value)))] };

    public TestEcg Replace(int fromMs, int toMs, Func<double> value) => Map((ms, old) => ms >= fromMs && ms < toMs ? value() : old);

    public TestEcg WithoutPeaks(int fromMs, int toMs) => this with { PeaksMs = [.. PeaksMs.Where(ms => ms < fromMs || ms > toMs)] };

    public TestEcg WithHum(double hz, double counts) => Map((ms, value) => value + (counts * Math.Sin(2 * Math.PI * hz * ms / 1000)));

    /// <summary>Adds a bell-shaped wave at a fixed time from each peak.</summary>
    public TestEcg WithWave(int afterMs, double sigmaMs, double counts) =>
        Map((ms, value) => value + PeaksMs.Sum(peakMs => counts * Math.Exp(-0.5 * Math.Pow((ms - peakMs - afterMs) / sigmaMs, 2))));

    public List<Report> Run(RPeakDetector? detector = null)
    {
        detector ??= new RPeakDetector();
        List<Report> reports = [];
        for (int i = 0; i < Samples.Length; i++)
        {
            if (detector.Add(Samples[i]))
            {
                reports.Add(new(detector.PeakMs, (i * SampleMs) - detector.PeakMs, detector.IsReliable));
            }
        }

        while (detector.Drain())
        {
            reports.Add(new(detector.PeakMs, 0, detector.IsReliable));
        }

        return reports;
    }

    /// <summary>Whether the detector called the ECG reliable after each sample.</summary>
    public bool[] Reliability()
    {
        RPeakDetector detector = new();
        return [.. Samples.Select(sample => (detector.Add(sample), detector.IsReliable).IsReliable)];
    }

    /// <summary>Asserts that, from a time on, every true peak and nothing else is reported.</summary>
    public void AssertFound(int fromMs = 0)
    {
        int[] found = [.. Run().Select(report => report.PeakMs)];
        int[] Unmatched(int[] times, int[] others) =>
            [.. times.Where(ms => ms > fromMs + EdgeMs && ms < LengthMs - EdgeMs && !others.Any(other => Math.Abs(other - ms) <= ToleranceMs))];

        Assert.Contains(PeaksMs, ms => ms > fromMs + EdgeMs);
        Assert.Equal("missed , false ", $"missed {string.Join(' ', Unmatched(PeaksMs, found))}, false {string.Join(' ', Unmatched(found, PeaksMs))}");
    }
}
