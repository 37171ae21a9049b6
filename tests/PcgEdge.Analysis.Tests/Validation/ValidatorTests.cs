using PcgEdge.Analysis.Tests.Published;
using PcgEdge.Analysis.Validation;
using PcgEdge.Emulator.Patients;
using PcgEdge.Recordings;

namespace PcgEdge.Analysis.Tests.Validation;

/// <summary>The device's report is the patient's true sounds, spoiled in one way.</summary>
public class ValidatorTests
{
    private static readonly SimulatedRecording Adult = new SimulatedPatient { HeartRateBpm = 70, Ecg = PatientEcg.None }.Record(15);

    public static TheoryData<string> Modes => ["second-opinion=on", "second-opinion=off"];

    [Theory]
    [InlineData("second-opinion=on", "agreed")]
    [InlineData("second-opinion=off", "lobe-and-rhythm")]
    public void True_sounds_are_confirmed_and_left_as_they_are(string mode, string code)
    {
        Segmentation result = Validate(mode, Adult.Recording, Truth(Adult));

        Assert.Equal(Truth(Adult), result.Sounds.Select(sound => sound with { Verdict = null, Reason = null }));
        Assert.All(result.Sounds.Skip(1).SkipLast(1), sound => Assert.Equal((Verdict.Confirmed, code), (sound.Verdict, VerdictReason.CodeOf(sound.Reason))));
        Assert.Equal(SignalQuality.Good, result.Quality);
        Assert.Equal(70, result.HeartRateBpm ?? 0, 1.0);
        Assert.Equal("RTS", Assert.Single(result.Curves).Name);
    }

    [Theory]
    [MemberData(nameof(Modes))]
    public void Swapped_names_are_corrected_and_the_originals_kept(string mode)
    {
        List<HeartSound> swapped = Truth(Adult).ConvertAll(sound => sound with { Kind = sound.Kind == SoundKind.S1 ? SoundKind.S2 : SoundKind.S1 });

        Segmentation result = Validate(mode, Adult.Recording, swapped);

        Assert.InRange(Trial.F1(Adult, result), 94, 100);
        Assert.Equal(swapped[1..^1].Select(sound => ((HeartSound?)sound, (string?)"renamed")), result.Sounds.Skip(1).SkipLast(1).Select(sound => (sound.Original, VerdictReason.CodeOf(sound.Reason))));
        Assert.Equal(result.Sounds, new Validator(Trial.Settings(mode)).Validate(Adult.Recording, result).Sounds);
    }

    [Theory]
    [MemberData(nameof(Modes))]
    public void A_late_sound_is_moved_a_stray_one_rejected_and_a_click_left_unverified(string mode)
    {
        List<HeartSound> sounds = Truth(Adult);
        HeartSound late = sounds[9];
        sounds[9] = late with { StartS = late.StartS + 0.065, EndS = late.EndS + 0.065 };
        sounds[15] = sounds[15] with { StartS = sounds[15].CentreS - 0.01, EndS = sounds[15].CentreS + 0.01 };
        sounds.Insert(22, new HeartSound(SoundKind.S1, sounds[21].EndS + 0.15, sounds[21].EndS + 0.25, 0.5));

        IReadOnlyList<HeartSound> result = Validate(mode, Adult.Recording, sounds).Sounds;

        Assert.Equal(["moved", "odd-length", "not-heard"], new[] { 9, 15, 22 }.Select(i => VerdictReason.CodeOf(result[i].Reason)));
        Assert.Equal([Verdict.Corrected, Verdict.Unverified, Verdict.Rejected], new[] { 9, 15, 22 }.Select(i => result[i].Verdict!.Value));
        Assert.Equal(late.CentreS, result[9].CentreS, 0.025);
    }

    [Fact]
    public void RTS_alone_does_not_overrule_a_device_that_is_sure()
    {
        List<HeartSound> swapped = Truth(Adult).ConvertAll(sound => sound with { Kind = sound.Kind == SoundKind.S1 ? SoundKind.S2 : SoundKind.S1, Confidence = 0.99 });

        Segmentation result = Validate("second-opinion=off", Adult.Recording, swapped);

        Assert.All(result.Sounds, sound => Assert.Equal(Verdict.Unverified, sound.Verdict));
        Assert.Equal((SignalQuality.Poor, QualityReason.Disputed, null), (result.Quality, result.QualityReason, result.HeartRateBpm));
    }

    [Fact]
    public void Equal_pauses_leave_the_names_in_doubt_but_not_the_rate()
    {
        SimulatedRecording infant = new SimulatedPatient { HeartRateBpm = 150, SystoleS = 0.21 }.Record(10);

        Segmentation result = Validate("second-opinion=off", infant.Recording, Truth(infant));

        Assert.DoesNotContain(result.Sounds, sound => sound.Verdict == Verdict.Confirmed);
        Assert.Equal("even-pauses", VerdictReason.CodeOf(result.Sounds[20].Reason));
        Assert.Equal(150, result.HeartRateBpm ?? 0, 2.0);
    }

    [Theory]
    [InlineData(0.92, "disputed", "weak-lobe", "even-pauses")]
    [InlineData(0.96, "agreed", "weak-lobe", "even-pauses")]
    [InlineData(0.99, "agreed", "agreed", "agreed")]
    public void The_network_must_be_surer_to_confirm_a_sound_in_doubt(double confidence, string plain, string weakLobe, string evenPauses)
    {
        SimulatedRecording infant = new SimulatedPatient { HeartRateBpm = 150, SystoleS = 0.21 }.Record(10);

        Assert.Equal(plain, ReasonWithNetwork(Adult, Truth(Adult), confidence));
        Assert.Equal(weakLobe, ReasonWithNetwork(Adult, Truth(Adult), confidence, "lobe-height=1"));
        Assert.Equal(evenPauses, ReasonWithNetwork(infant, Truth(infant), confidence));
    }

    [Fact]
    public void A_sure_network_does_not_confirm_what_RTS_names_otherwise()
    {
        List<HeartSound> swapped = Truth(Adult).ConvertAll(sound => sound with { Kind = sound.Kind == SoundKind.S1 ? SoundKind.S2 : SoundKind.S1 });

        Assert.Equal("off-rhythm", ReasonWithNetwork(Adult, swapped, 1));
    }

    [Theory]
    [MemberData(nameof(Modes))]
    public void Sounds_reported_in_noise_silence_or_a_gap_are_not_confirmed(string mode)
    {
        Random random = new(1);
        foreach (Func<double> sample in new Func<double>[] { random.NextDouble, () => 0, () => double.NaN })
        {
            Segmentation result = Validate(mode, Trial.Change(Adult.Recording, (_, _) => sample()), Truth(Adult));

            Assert.DoesNotContain(result.Sounds, sound => sound.Verdict == Verdict.Confirmed);
            Assert.Equal((SignalQuality.Poor, null), (result.Quality, result.HeartRateBpm));
        }
    }

    [Theory]
    [MemberData(nameof(Modes))]
    public void An_empty_recording_stays_unusable(string mode) =>
        Assert.Equal(SignalQuality.Unusable, Validate(mode, Adult.Recording.Slice(0, 0), []).Quality);

    [Fact]
    public void A_long_recording_is_validated_across_its_windows()
    {
        SimulatedRecording patient = new SimulatedPatient { Ecg = PatientEcg.None }.Record(130);

        Segmentation result = new ValidatedDevice().Segment(patient.Recording);

        Assert.InRange(result.Sounds.Count(sound => sound.Verdict == Verdict.Confirmed), 0.97 * Truth(patient).Count, Truth(patient).Count);
        Assert.Equal(130, result.Curves[^1].Values.Count / result.Curves[^1].RateHz, 0.1);
    }

    [Fact]
    public void An_unknown_setting_is_refused() => Assert.Throws<ArgumentException>(() => new Validator(Trial.Settings("opinion=off")));

    private static List<HeartSound> Truth(SimulatedRecording patient) =>
        [.. patient.Labels.Where(row => row.State is HeartState.S1 or HeartState.S2).Select(row => new HeartSound(row.State == HeartState.S1 ? SoundKind.S1 : SoundKind.S2, row.StartS, row.EndS, 0.6))];

    /// <summary>The reason for a sound in the middle, when the network has the device's own sounds.</summary>
    private static string? ReasonWithNetwork(SimulatedRecording patient, List<HeartSound> sounds, double confidence, string settings = "")
    {
        Segmentation network = Segmentation.FromSounds(patient.Recording, "neural", sounds.ConvertAll(sound => sound with { Confidence = confidence }));
        Segmentation result = new Validator(Trial.Settings(settings)).Validate(patient.Recording, Segmentation.FromSounds(patient.Recording, "device", sounds), network);
        return VerdictReason.CodeOf(result.Sounds[20].Reason);
    }

    private static Segmentation Validate(string mode, Recording recording, List<HeartSound> sounds) =>
        Trial.WellFormed(new Validator(Trial.Settings(mode)).Validate(recording, Segmentation.FromSounds(recording, "device", sounds)));
}
