namespace PcgEdge.Recordings;

/// <summary>An ECG on its own.</summary>
/// <param name="Name">The record's name: its file name without the extension.</param>
/// <param name="Ecg">The ECG.</param>
public sealed record EcgRecording(string Name, Signal Ecg)
{
    /// <summary>What was wrong with the source but did not stop it being read.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}
