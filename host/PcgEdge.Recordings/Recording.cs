namespace PcgEdge.Recordings;

/// <summary>A phonocardiogram and, if there is one, the ECG that starts at the same instant.</summary>
/// <param name="Name">The record's name: its file name without the extension.</param>
/// <param name="Pcg">The heart sounds.</param>
/// <param name="Ecg">The ECG, at any rate, or null.</param>
public sealed record Recording(string Name, Signal Pcg, Signal? Ecg = null)
{
    /// <summary>What was wrong with the source but did not stop it being read.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The length in seconds.</summary>
    public double DurationS => Pcg.DurationS;

    /// <summary>A view of part of the recording, on a clock that starts at <paramref name="startS"/>.</summary>
    public Recording Slice(double startS, double endS) => this with { Pcg = Pcg.Slice(startS, endS), Ecg = Ecg?.Slice(startS, endS) };
}
