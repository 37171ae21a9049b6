using PcgEdge.Emulator.Patients;
using static PcgEdge.Core.Tests.Pcg.CoreRun;

namespace PcgEdge.Core.Tests.Pcg;

/// <summary>Inputs that make the core work hardest or its numbers grow largest.</summary>
public static class HardSignals
{
    private const int Length = 20_000;

    public static TheoryData<string> Names => ["fastest heart", "slowest heart", "irregular with murmur", "noise", "rattle", "fast rattle", "square", "steps", "dropouts"];

    internal static (int[] Pcg, int[] Ecg) Make(string name)
    {
        Random random = new(7);
        double Noise() => random.Next(-Sample.Max, Sample.Max + 1);
        int[] noisyEcg = Generate(Length / 4, _ => Noise());
        SimulatedRecording Heart(SimulatedPatient patient) => patient.Record(Length / 1000, 1000);
        (int[], int[]) Both(SimulatedRecording heart) => (Counts(heart.Recording.Pcg, peak: Sample.Max, offset: 0), EcgOf(heart));
        int[] Rattle(int periodMs) => Generate(Length, i => i % periodMs < periodMs / 2 ? Noise() : Noise() / 300);
        return name switch
        {
            "fastest heart" => Both(Heart(new SimulatedPatient { HeartRateBpm = 220 })),
            "slowest heart" => Both(Heart(new SimulatedPatient { HeartRateBpm = 35, Noise = 0.5 })),
            "irregular with murmur" => Both(Heart(new SimulatedPatient { HeartRateBpm = 170, Rhythm = PatientRhythm.Irregular, Murmur = PatientMurmur.Mid, EcgNoise = 0.2 })),
            "noise" => (Generate(Length, _ => Noise()), noisyEcg),
            "rattle" => (Rattle(120), EcgOf(Heart(new SimulatedPatient { HeartRateBpm = 220 }))),
            "fast rattle" => (Rattle(96), noisyEcg),

            // Sweeps through every band and the notch's resonance.
            "square" => (Generate(Length, i => Math.Sin(Math.Tau * i * (double)i / 80_000) > 0 ? Sample.Max : -Sample.Max), noisyEcg),
            "steps" => (Generate(Length, i => i / 150 % 2 == 0 ? Sample.Max : -Sample.Max), Generate(Length / 4, i => i / 60 % 2 == 0 ? Sample.Max : -Sample.Max)),
            _ => (Generate(Length, i => random.Next(9) == 0 || i % 3000 < 200 ? Sample.Invalid : i % 130 < 60 ? Noise() : 0), Generate(Length / 4, _ => random.Next(9) == 0 ? Sample.Invalid : Noise())),
        };
    }
}
