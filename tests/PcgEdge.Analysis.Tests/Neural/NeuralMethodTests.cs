using PcgEdge.Analysis.Scoring;
using PcgEdge.Analysis.Tests.Published;
using PcgEdge.Emulator.Patients;
using PcgEdge.Recordings;

namespace PcgEdge.Analysis.Tests.Neural;

public sealed class NeuralMethodTests
{
    private static readonly ISegmenter Method = Methods.Create();
    private static readonly SimulatedPatient Patient = new() { Ecg = PatientEcg.None };

    [TheoryNeeding(Needs.SharedData)]
    [InlineData("49853_AV")]
    [InlineData("84912_TV")]
    [InlineData("40840_PV")]
    [InlineData("29045_TV")]
    [InlineData("50277_TV")]
    public void Real_recordings_are_segmented_as_labelled(string name)
    {
        Segmentation result = Trial.WellFormed(Method.Segment(RecordingReader.Read(Checkout.Sample(name + ".wav"))));

        Assert.InRange(Scorer.Score(LabelFile.ReadStates(Checkout.Sample(name + ".tsv")), result).Sounds.F1, 93, 100);
    }

    [Theory]
    [InlineData(PatientRhythm.SinusArrhythmia, PatientMurmur.Holosystolic)]
    [InlineData(PatientRhythm.Irregular, PatientMurmur.None)]
    [InlineData(PatientRhythm.Irregular, PatientMurmur.Mid)]
    [InlineData(PatientRhythm.Bigeminy, PatientMurmur.None)]
    public void Uneven_rhythms_and_murmurs_are_followed(PatientRhythm rhythm, PatientMurmur murmur)
    {
        SimulatedRecording truth = (Patient with { Rhythm = rhythm, Murmur = murmur }).Record(20);

        Assert.InRange(Trial.F1(truth, Method.Segment(truth.Recording)), 96, 100);
    }

    [Theory]
    [InlineData(-1, 0)]
    [InlineData(0.001, 0)]
    [InlineData(3000, 2048)]
    public void Gain_offset_and_polarity_change_nothing(double gain, double offset)
    {
        Recording recording = Patient.Record(10).Recording;

        Segmentation changed = Method.Segment(Trial.Change(recording, (_, sample) => gain * sample + offset));

        Assert.Equal(SignalQuality.Good, changed.Quality);
        Assert.Equal(Method.Segment(recording).Sounds, changed.Sounds, (a, b) => a.Kind == b.Kind && Math.Abs(a.CentreS - b.CentreS) < 0.003);
    }

    [Fact]
    public void Confidence_falls_as_noise_rises()
    {
        double MeanConfidence(double noise) => Method.Segment((Patient with { Noise = noise }).Record(20).Recording).Sounds.Select(sound => sound.Confidence).DefaultIfEmpty(0).Average();

        Assert.InRange(MeanConfidence(0.1), 0.95, 1);
        Assert.InRange(MeanConfidence(2.5), 0, 0.85);
    }

    [Fact]
    public void An_ECG_of_another_heart_is_not_used()
    {
        Recording recording = Patient.Record(15).Recording;

        Segmentation result = Method.Segment(recording with { Ecg = new SimulatedPatient { HeartRateBpm = 103 }.Record(15).Recording.Ecg });

        Assert.Empty(result.RPeaksS);
        Assert.Equal(Method.Segment(recording).Sounds, result.Sounds);
    }

    [Fact]
    public void The_ECG_is_used_unless_switched_off()
    {
        Recording recording = new SimulatedPatient().Record(10).Recording;

        Assert.NotEmpty(Method.Segment(recording).RPeaksS);
        Assert.Empty(Methods.Create("neural", Trial.Settings("ecg=off")).Segment(recording).RPeaksS);
    }
}
