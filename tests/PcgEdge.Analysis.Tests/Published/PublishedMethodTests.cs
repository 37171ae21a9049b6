using System.Globalization;
using PcgEdge.Analysis.Scoring;
using PcgEdge.Emulator.Patients;
using PcgEdge.Recordings;

namespace PcgEdge.Analysis.Tests.Published;

/// <summary>What all five published methods must do. The simulated patient has an ECG, which only rts uses.</summary>
public class PublishedMethodTests
{
    private static readonly SimulatedRecording Child = new SimulatedPatient { HeartRateBpm = 100 }.Record(12);

    public static TheoryData<string> Names => ["energy", "shannon", "rts", "hmm", "entropy"];

    [Theory]
    [MemberData(nameof(Names))]
    public void No_rate_is_halved_or_doubled_whichever_sound_is_louder(string method)
    {
        foreach (int bpm in new[] { 35, 60, 110, 150, 220 })
        {
            foreach (double secondLoudness in new[] { 0.6, 2 })
            {
                SimulatedRecording patient = new SimulatedPatient { Seed = bpm, HeartRateBpm = bpm, S2Loudness = secondLoudness }.Record(12);

                Segmentation result = Trial.Run(method, patient.Recording);

                Assert.Equal(bpm, result.HeartRateBpm ?? 0, 0.03 * bpm);
                Assert.True(Trial.F1(patient, result) >= 90, $"{bpm} bpm, S2 at {secondLoudness}");
            }
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Uneven_rhythms_and_murmurs_are_followed(string method) => Assert.All(
        [
            new SimulatedPatient { Rhythm = PatientRhythm.Irregular },
            new SimulatedPatient { Rhythm = PatientRhythm.Bigeminy },
            new SimulatedPatient { Rhythm = PatientRhythm.SinusArrhythmia, HeartRateBpm = 120 },
            new SimulatedPatient { Murmur = PatientMurmur.Holosystolic, Noise = 0.25 },
        ],
        (SimulatedPatient patient) => Assert.InRange(Trial.F1(method, patient.Record(15)), 92, 100));

    [Theory]
    [MemberData(nameof(Names))]
    public void A_change_of_rate_is_followed(string method)
    {
        SimulatedRecording fast = new SimulatedPatient { HeartRateBpm = 150 }.Record(12);
        SimulatedRecording slow = new SimulatedPatient { HeartRateBpm = 60 }.Record(12);
        static Signal Join(Signal first, Signal second) => Signal.FromSamples([.. first.ToArray(), .. second.ToArray()], first.RateHz);
        Recording both = new("both", Join(fast.Recording.Pcg, slow.Recording.Pcg), Join(fast.Recording.Ecg!, slow.Recording.Ecg!));
        StateInterval[] labels = [.. fast.Labels, .. slow.Labels.Select(row => row with { StartS = row.StartS + 12, EndS = row.EndS + 12 })];

        Assert.InRange(Scorer.Score(labels, Trial.Run(method, both)).Sounds.F1, 88, 100);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Gain_offset_polarity_and_sample_rate_make_no_difference(string method)
    {
        IReadOnlyList<HeartSound> plain = Trial.Run(method, Child.Recording).Sounds;
        Recording[] copies =
        [
            Trial.Change(Child.Recording, (_, sample) => 2048 - 3000 * sample),
            Trial.Change(Child.Recording, (_, sample) => 1e-9 * sample),
            Child.Recording with { Pcg = Child.Recording.Pcg.Resample(11_025) },
        ];

        Assert.All(copies, copy => Assert.Equal(plain, Trial.Run(method, copy).Sounds, (a, b) => a.Kind == b.Kind && Math.Abs(a.CentreS - b.CentreS) < 0.016));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Hum_and_a_loud_start_do_not_hide_the_heart(string method)
    {
        Random random = new(1);
        Recording banged = Trial.Change(Child.Recording, (timeS, sample) => timeS < 3 ? 2 * random.NextDouble() - 1 : sample);

        Assert.InRange(Scorer.Score(Child.Labels.Where(row => row.StartS > 4), Trial.Run(method, banged)).Sounds.F1, 90, 100);
        Assert.InRange(Trial.F1(method, new SimulatedPatient { Hum = 4, MainsHz = 60 }.Record(12)), 95, 100);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Nothing_is_reported_inside_a_gap(string method)
    {
        Segmentation result = Trial.Run(method, Trial.Change(Child.Recording, (timeS, sample) => timeS is > 5 and < 7 ? float.NaN : sample + 0.5));

        Assert.DoesNotContain(result.Sounds, sound => sound.CentreS is > 5.01 and < 6.99);
        Assert.InRange(Scorer.Score(Child.Labels.Where(row => row.EndS < 5 || row.StartS > 7), result).Sounds.F1, 92, 100);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Flat_invalid_and_very_short_input_is_unusable(string method)
    {
        Recording[] recordings =
        [
            .. new[] { 0, 0.0005, 0.002, 0.03, 0.5 }.Select(lengthS => Child.Recording.Slice(0, lengthS)),
            .. new[] { 0, 512.3, double.NaN, double.PositiveInfinity }.Select(value => Trial.Change(Child.Recording, (_, _) => value)),
        ];

        Assert.All(recordings, recording =>
        {
            foreach (string settings in new[] { "", "paper=on" })
            {
                Segmentation result = Trial.Run(method, recording, settings);
                Assert.Equal((SignalQuality.Unusable, null, 0), (result.Quality, result.HeartRateBpm, result.Sounds.Count));
                Assert.NotEmpty(result.Warnings);
            }
        });
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_setting_can_be_taken_to_its_limits(string method)
    {
        foreach (SettingDescription setting in Methods.SettingsOf(method).Where(setting => setting.Name is not ("model" or "quality")))
        {
            foreach (string value in setting.Allowed.Split([" to ", ", "], StringSplitOptions.None).Where(value => value != setting.Default))
            {
                // The two edges of a band limit each other.
                string other = setting.Name == "low-hz" && method != "rts" ? " high-hz=" + (double.Parse(value, CultureInfo.InvariantCulture) + 20) : setting.Name == "high-hz" ? " low-hz=1" : "";
                foreach (double lengthS in new[] { 0.01, 2.4 })
                {
                    Trial.Run(method, Child.Recording.Slice(0, lengthS), $"{setting.Name}={value}{other}");
                }
            }
        }
    }

    [TheoryNeeding(Needs.SharedData)]
    [MemberData(nameof(Names))]
    public void Real_recordings_are_segmented_with_the_quality_check_on(string method)
    {
        SoundScore score = default;
        foreach (string file in new[] { "49853_AV.wav", "40840_AV.wav", "29045_TV.wav", "a0002.hea", "a0010.hea" })
        {
            Segmentation result = Trial.WellFormed(Methods.Create(method).Segment(RecordingReader.Read(Checkout.Sample(file))));
            score += Scorer.Score(LabelFile.ReadStates(Checkout.Sample(Path.ChangeExtension(file, ".tsv"))), result);
        }

        Assert.InRange(score.Sounds.F1, 90, 100);
        Assert.InRange(score.Frames.Percent, 78, 100);
    }
}
