using System.Diagnostics;
using System.Globalization;

namespace PcgEdge.Benchmarks.CommandLine;

/// <summary>What one run of another program cost, start-up included. Linux only.</summary>
internal sealed record MeasuredRun(double WallS, double CpuS, double PeakMb)
{
    /// <summary>Runs the <c>pcgedge</c> that was built with the benchmarks.</summary>
    public static MeasuredRun OfTool(params string[] args) => Of("dotnet", [Path.Combine(AppContext.BaseDirectory, "pcgedge.dll"), .. args]);

    public static MeasuredRun Of(string program, params string[] args)
    {
        double cpuBeforeS = ChildrenCpuS();
        Stopwatch wall = Stopwatch.StartNew();
        using Process process = Process.Start(new ProcessStartInfo(program, args) { RedirectStandardError = true })!;
        Task<string> error = process.StandardError.ReadToEndAsync();
        double peakMb = 0;
        while (!process.WaitForExit(25))
        {
            peakMb = Math.Max(peakMb, HighWaterMb(process.Id));
        }

        return process.ExitCode == 0
            ? new MeasuredRun(wall.Elapsed.TotalSeconds, ChildrenCpuS() - cpuBeforeS, peakMb)
            : throw new InvalidOperationException($"{program} ended with {process.ExitCode}: {error.Result}");
    }

    // The kernel forgets a process's peak when it ends, so it has to be read while the process runs.
    private static double HighWaterMb(int id)
    {
        try
        {
            string? line = File.ReadLines($"/proc/{id}/status").FirstOrDefault(entry => entry.StartsWith("VmHWM:", StringComparison.Ordinal));
            return line is null ? 0 : long.Parse(line["VmHWM:".Length..^"kB".Length], CultureInfo.InvariantCulture) / 1024.0;
        }
        catch (IOException)
        {
            return 0;
        }
    }

    // After the program's name, fields 13 and 14 are the user and system time of finished children, in hundredths of a second.
    private static double ChildrenCpuS() =>
        File.ReadAllText("/proc/self/stat").Split(") ")[^1].Split(' ')[13..15].Sum(field => long.Parse(field, CultureInfo.InvariantCulture)) / 100.0;
}
