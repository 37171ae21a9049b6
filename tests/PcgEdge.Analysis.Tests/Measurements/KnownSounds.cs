using PcgEdge.Emulator.Patients;
using PcgEdge.Recordings;

namespace PcgEdge.Analysis.Tests.Measurements;

internal static class KnownSounds
{
    /// <summary>What a perfect method would report, so that a test of what follows does not depend on any method.</summary>
    public static Segmentation TrueSegmentation(this SimulatedRecording truth)
    {
        HeartSound[] sounds = [.. truth.Labels
            .Where(row => row.State is HeartState.S1 or HeartState.S2)
            .Select(row => new HeartSound(row.State == HeartState.S1 ? SoundKind.S1 : SoundKind.S2, row.StartS, row.EndS, 1))];
        return Segmentation.FromSounds(truth.Recording, "truth", sounds) with { RPeaksS = truth.Recording.Ecg is null ? [] : truth.RPeaksS };
    }
}
