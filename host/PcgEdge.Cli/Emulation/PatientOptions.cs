using System.CommandLine;
using PcgEdge.Cli.Options;
using PcgEdge.Cli.Running;
using PcgEdge.Emulator.Patients;

namespace PcgEdge.Cli.Emulation;

/// <summary>The flags that describe the simulated patient.</summary>
internal sealed class PatientOptions
{
    private const double UsualLengthS = 20;

    private static readonly Dictionary<string, PatientRhythm> Rhythms = new()
    {
        ["regular"] = PatientRhythm.Regular,
        ["sinus"] = PatientRhythm.SinusArrhythmia,
        ["irregular"] = PatientRhythm.Irregular,
        ["bigeminy"] = PatientRhythm.Bigeminy,
    };

    private static readonly Dictionary<string, PatientMurmur> Murmurs = new()
    {
        ["none"] = PatientMurmur.None,
        ["early"] = PatientMurmur.Early,
        ["mid"] = PatientMurmur.Mid,
        ["holosystolic"] = PatientMurmur.Holosystolic,
    };

    private readonly Option<double?> _bpm = Flag.Number("--bpm", "BPM", SimulatedPatient.MinHeartRateBpm, SimulatedPatient.MaxHeartRateBpm, "The simulated patient's heart rate. The default is 80.");
    private readonly Option<string?> _rhythm = Flag.Choice("--rhythm", [.. Rhythms.Keys], "The simulated patient's rhythm; sinus follows the breath.");
    private readonly Option<string?> _murmur = Flag.Choice("--murmur", [.. Murmurs.Keys], "The simulated patient's murmur.");
    private readonly Option<double?> _noise = Flag.Number("--noise", "LEVEL", 0, 100, "The simulated room's noise: 0.1 (the default) is quiet, and 1 is as loud as S1.");
    private readonly Option<double?> _seconds = Flag.Number("--seconds", "S", 0, 3600, "How long the simulated recording is. The default is 20.");
    private readonly Option<bool> _noEcg = new("--no-ecg") { Description = "The simulated patient has no ECG.", Arity = ArgumentArity.Zero };

    public PatientOptions(Command command) => Array.ForEach(All, command.Add);

    public Option[] All => [_bpm, _rhythm, _murmur, _noise, _seconds, _noEcg];

    public SimulatedRecording Record(Invocation call, int seed)
    {
        SimulatedPatient usual = new();
        SimulatedPatient patient = new()
        {
            Seed = seed,
            HeartRateBpm = call.Get(_bpm) ?? usual.HeartRateBpm,
            Rhythm = Rhythms[call.Get(_rhythm) ?? "regular"],
            Murmur = Murmurs[call.Get(_murmur) ?? "none"],
            Noise = call.Get(_noise) ?? usual.Noise,
            Ecg = call.Get(_noEcg) ? PatientEcg.None : PatientEcg.Normal,
        };
        return patient.Record(call.Get(_seconds) ?? UsualLengthS);
    }
}
