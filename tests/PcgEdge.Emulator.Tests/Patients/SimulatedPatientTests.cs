using PcgEdge.Emulator.Patients;
using PcgEdge.Recordings;

namespace PcgEdge.Emulator.Tests.Patients;

public class SimulatedPatientTests
{
    private static readonly SimulatedPatient Quiet = new() { Noise = 0, EcgNoise = 0 };

    [Fact]
    public void The_seed_decides_the_recording()
    {
        static float[] Samples(int seed) => new SimulatedPatient { Seed = seed }.Record(3).Recording.Pcg.ToArray();

        Assert.Equal(Samples(4), Samples(4));
        Assert.NotEqual(Samples(4), Samples(5));
    }

    [Theory]
    [InlineData(35, null)]
    [InlineData(90, null)]
    [InlineData(90, 0.46)]
    [InlineData(220, null)]
    [InlineData(220, 0.19)]
    public void Labels_cover_the_recording_in_order_at_the_asked_rate(double bpm, double? systoleS)
    {
        foreach (PatientRhythm rhythm in Enum.GetValues<PatientRhythm>())
        {
            SimulatedRecording truth = (Quiet with { HeartRateBpm = bpm, Rhythm = rhythm, SystoleS = systoleS }).Record(60, 500);

            Assert.Equal((0, 60), (truth.Labels[0].StartS, truth.Labels[^1].EndS));
            Assert.All(truth.Labels.Zip(truth.Labels.Skip(1)), pair =>
                Assert.Equal((pair.First.EndS, (int)pair.First.State % 4 + 1), (pair.Second.StartS, (int)pair.Second.State)));
            Assert.InRange(60 * (truth.RPeaksS.Count - 1) / (truth.RPeaksS[^1] - truth.RPeaksS[0]), 0.93 * bpm, 1.07 * bpm);
        }
    }

    [Fact]
    public void Levels_are_shares_of_S1()
    {
        SimulatedRecording loudS2 = (Quiet with { S2Loudness = 2 }).Record(20);
        double s1 = Rms(loudS2, HeartState.S1);

        Assert.InRange(Rms(loudS2, HeartState.S2) / s1, 1.7, 2.3);
        Assert.Equal(0, Rms(loudS2, HeartState.Systole), 3);
        Assert.InRange(Rms((Quiet with { Noise = 0.5 }).Record(20), HeartState.Diastole) / s1, 0.43, 0.57);
        Assert.InRange(Rms((Quiet with { Hum = 2 }).Record(20), HeartState.Diastole) / s1, 1.7, 2.3);
        Assert.InRange(Rms((Quiet with { Murmur = PatientMurmur.Holosystolic }).Record(20), HeartState.Systole) / s1, 0.43, 0.57);
    }

    [Theory]
    [InlineData(PatientMurmur.Early, true, false)]
    [InlineData(PatientMurmur.Mid, false, false)]
    [InlineData(PatientMurmur.Holosystolic, true, true)]
    public void A_murmur_fills_its_part_of_systole(PatientMurmur murmur, bool atStart, bool atEnd)
    {
        SimulatedRecording truth = (Quiet with { Murmur = murmur }).Record(20);
        double whole = Rms(truth, HeartState.Systole);

        Assert.Equal((atStart, atEnd), (Rms(truth, HeartState.Systole, 0, 0.15) > whole / 2, Rms(truth, HeartState.Systole, 0.85, 1) > whole / 2));
    }

    [Fact]
    public void The_heart_is_the_same_at_every_sample_rate()
    {
        SimulatedPatient patient = Quiet with { Murmur = PatientMurmur.Mid };
        float[] slow = patient.Record(3, 2000).Recording.Pcg.ToArray();
        float[] fast = patient.Record(3, 8000).Recording.Pcg.ToArray();

        Assert.All(Enumerable.Range(0, slow.Length), i => Assert.Equal(slow[i], fast[4 * i], 1e-5f));
    }

    [Theory]
    [InlineData(PatientEcg.Normal, 1, false)]
    [InlineData(PatientEcg.Inverted, -1, false)]
    [InlineData(PatientEcg.TallT, 1, true)]
    public void The_ECG_peaks_at_the_true_R_peaks(PatientEcg kind, int sign, bool tallerLater)
    {
        SimulatedRecording truth = (Quiet with { Ecg = kind }).Record(10, ecgRateHz: 1000);
        float[] ecg = [.. truth.Recording.Ecg!.ToArray().Select(value => sign * value)];

        Assert.All(truth.RPeaksS.SkipLast(1).Select(timeS => (int)Math.Round(1000 * timeS)), peak =>
        {
            Assert.InRange(Enumerable.Range(peak - 60, 120).MaxBy(i => ecg[i]), peak - 1, peak + 1);
            Assert.Equal(tallerLater, ecg[(peak + 100)..(peak + 400)].Max() > ecg[peak]);
        });
    }

    [Fact]
    public void A_recording_may_be_empty_and_have_no_ECG()
    {
        SimulatedRecording truth = (Quiet with { Ecg = PatientEcg.None }).Record(0);

        Assert.Null(truth.Recording.Ecg);
        Assert.Empty(truth.Labels);
    }

    [Theory]
    [InlineData(20)]
    [InlineData(double.NaN)]
    public void A_rate_out_of_range_is_refused_with_the_range(double bpm) =>
        Assert.Contains("from 35 to 220", Assert.Throws<ArgumentException>(() => (Quiet with { HeartRateBpm = bpm }).Record(5)).Message);

    private static double Rms(SimulatedRecording truth, HeartState state, double from = 0, double to = 1) => Math.Sqrt(truth.Labels
        .Where(row => row.State == state)
        .SelectMany(row => truth.Recording.Pcg.Slice(double.Lerp(row.StartS, row.EndS, from), double.Lerp(row.StartS, row.EndS, to)).ToArray())
        .Average(value => value * value));
}
