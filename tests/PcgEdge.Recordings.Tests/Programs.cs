using System.Diagnostics;

namespace PcgEdge.Recordings.Tests;

/// <summary>Runs the programs that users make their files with.</summary>
internal static class Programs
{
    public static void Run(string name, params string[] arguments)
    {
        using Process process = Process.Start(new ProcessStartInfo(name, arguments) { RedirectStandardError = true })!;
        string errors = process.StandardError.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, errors);
    }
}
