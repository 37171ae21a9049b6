using PcgEdge.Emulator.Patients;
using PcgEdge.Recordings;

namespace PcgEdge.Cli.Tests;

/// <summary>Generated input files.</summary>
internal static class Inputs
{
    /// <summary>Saves channels as a WAV file, making its folder.</summary>
    public static string Wav(string path, params Signal[] channels)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        using FileStream stream = File.Create(path);
        WavWriter.Write(stream, channels);
        return path;
    }

    /// <summary>Ten seconds of a simulated heart.</summary>
    public static string Heart(string path, double bpm = 80) => Wav(path, new SimulatedPatient { HeartRateBpm = bpm }.Record(10).Recording.Pcg);

    /// <summary>Saves a simulated patient with the true states beside it.</summary>
    public static string Labelled(string path, SimulatedRecording patient)
    {
        Wav(path, patient.Recording.Pcg);
        using StreamWriter labels = new(Path.ChangeExtension(path, ".tsv"));
        LabelFile.WriteStates(labels, patient.Labels);
        return path;
    }

    public static string[] NamesIn(string folder) => [.. Directory.GetFileSystemEntries(folder).Select(path => Path.GetFileName(path)).Order(StringComparer.Ordinal)];
}
