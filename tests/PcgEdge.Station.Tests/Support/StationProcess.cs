using System.Diagnostics;

namespace PcgEdge.Station.Tests.Support;

/// <summary>The real <c>pcgedge station</c>, on a free loopback port.</summary>
internal sealed class StationProcess : IDisposable
{
    private StationProcess(Process process, string url) => (Process, Url, Client) = (process, url, new StationClient(url));

    public Process Process { get; }

    public string Url { get; }

    public StationClient Client { get; }

    public static Process Tool(params string[] args) => Process.Start(new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "pcgedge.dll"), .. args])
    {
        RedirectStandardInput = true,
        RedirectStandardOutput = true,
        RedirectStandardError = true,

        // A killed runtime would leave its diagnostic socket behind.
        Environment = { ["DOTNET_EnableDiagnostics"] = "0" },
    })!;

    public static async Task<StationProcess> StartAsync(string folder, params string[] flags)
    {
        Process process = Tool(["station", "--data", folder, "--urls", "http://127.0.0.1:0", .. flags]);
        return await process.StandardOutput.ReadLineAsync() is { } line
            ? new StationProcess(process, line.Split(' ')[^1])
            : throw new InvalidOperationException("The station did not start: " + await process.StandardError.ReadToEndAsync());
    }

    /// <summary>SIGKILL: the process gets no chance to tidy up.</summary>
    public void Kill()
    {
        Process.Kill();
        Process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        Client.Dispose();
        Process.Dispose();
    }
}
