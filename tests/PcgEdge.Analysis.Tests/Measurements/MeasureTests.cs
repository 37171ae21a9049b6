using PcgEdge.Analysis.Measurements;
using PcgEdge.Emulator.Patients;
using PcgEdge.Recordings;

namespace PcgEdge.Analysis.Tests.Measurements;

public class MeasureTests
{
    private static readonly SimulatedPatient Patient = new() { HeartRateBpm = 75, SystoleS = 0.3 };
    private static readonly SimulatedRecording Truth = Patient.Record(20, 1000);

    [Fact]
    public void Lengths_and_delays_are_those_of_the_patient()
    {
        RecordingMeasurements summary = Summarise(Patient);

        Assert.Equal(75, summary.HeartRateBpm!.Value, 0.5);
        Assert.Equal(Truth.RPeaksS.Count, summary.BeatCount);
        Assert.Equal(115, summary.S1Ms!.Value, 1.0);
        Assert.Equal(185, summary.SystoleMs!.Value, 3.0);
        Assert.Equal(500, summary.S2Ms!.Value + summary.DiastoleMs!.Value, 5.0);
        Assert.Equal(10, summary.RToS1Ms!.Value, 0.01);
        Assert.InRange(summary.RToS1PeakMs!.Value, 45, 75);
    }

    [Theory]
    [InlineData(PatientRhythm.Regular, 0, 1.5, 0, 15)]
    [InlineData(PatientRhythm.SinusArrhythmia, 7, 10, 55, 95)]
    [InlineData(PatientRhythm.Bigeminy, 23, 28, 380, 420)]
    public void Irregularity_follows_the_rhythm(PatientRhythm rhythm, double leastPercent, double mostPercent, double leastMs, double mostMs)
    {
        RecordingMeasurements summary = Summarise(Patient with { Rhythm = rhythm });

        Assert.InRange(summary.IrregularityPercent!.Value, leastPercent, mostPercent);
        Assert.InRange(summary.RmssdMs!.Value, leastMs, mostMs);
    }

    [Fact]
    public void Doubling_S2_lowers_the_loudness_ratio_by_6_dB() =>
        Assert.Equal(6, Summarise(Patient with { S2Loudness = 1 }).S1ToS2Db!.Value - Summarise(Patient with { S2Loudness = 2 }).S1ToS2Db!.Value, 0.3);

    [Fact]
    public void Loudness_ignores_gain_offset_and_polarity()
    {
        Recording counts = new("counts", Signal.FromSamples([.. Truth.Recording.Pcg.ToArray().Select(value => 2048 - 900 * value)], 1000));

        Assert.Equal(Summarise(Patient).S1ToS2Db!.Value, Measure.Summary(counts, Truth.TrueSegmentation()).S1ToS2Db!.Value, 0.01);
    }

    [Fact]
    public void A_missed_beat_is_not_an_irregular_rhythm()
    {
        Segmentation found = Truth.TrueSegmentation();
        Segmentation missing = found with { Sounds = [.. found.Sounds.Where((_, i) => i is not (10 or 11))] };

        Assert.InRange(Measure.Summary(Truth.Recording, missing).IrregularityPercent!.Value, 0, 1.5);
    }

    [Fact]
    public void Nothing_is_measured_from_a_rejected_or_assumed_sound_or_across_an_unusable_stretch()
    {
        Segmentation found = Truth.TrueSegmentation();
        IReadOnlyList<BeatMeasurements> beats = Measure.Beats(Truth.Recording, found with
        {
            Sounds = [.. found.Sounds.Select((sound, i) => sound with { Verdict = i == 1 ? Verdict.Rejected : null, Assumed = i == 3 })],
            Stretches = [new QualityStretch(found.Sounds[5].EndS + 0.1, found.Sounds[5].EndS + 0.2, SignalQuality.Unusable, QualityReason.Gap)],
        });

        Assert.Equal(
            [(false, false), (false, true), (true, false), (true, true)],
            beats.Take(4).Select(beat => (beat.SystoleMs is not null, beat.CycleMs is not null)));
    }

    [Fact]
    public void Invalid_samples_give_no_loudness_and_no_ECG_gives_no_delay()
    {
        Recording invalid = new("invalid", Signal.FromSamples([.. Enumerable.Repeat(float.NaN, 20_000)], 1000));

        Assert.Null(Measure.Summary(invalid, Truth.TrueSegmentation()).S1ToS2Db);
        Assert.Null(Summarise(Patient with { Ecg = PatientEcg.None }).RToS1Ms);
    }

    [Fact]
    public void An_unusable_recording_has_no_figures() =>
        Assert.Equal(new RecordingMeasurements(), Measure.Summary(Truth.Recording, Segmentation.FromSounds(Truth.Recording, "truth", [])));

    private static RecordingMeasurements Summarise(SimulatedPatient patient)
    {
        SimulatedRecording truth = patient.Record(20, 1000);
        return Measure.Summary(truth.Recording, truth.TrueSegmentation());
    }
}
