using PcgEdge.Cli.Running;

namespace PcgEdge.Cli.Tests;

/// <summary>What a run of the tool left on its two streams.</summary>
internal sealed record ToolRun(int ExitCode, string Out, string Error)
{
    /// <summary>Fails with the tool's own messages unless it ended with <paramref name="exitCode"/>.</summary>
    public ToolRun Expect(int exitCode)
    {
        Assert.True(ExitCode == exitCode, $"Exit code {ExitCode}, not {exitCode}. Standard error:\n{Error}");
        return this;
    }
}

/// <summary>Runs <c>pcgedge</c> inside the test's process.</summary>
internal static class Tool
{
    /// <summary>The built tool, for the few tests that need a real process.</summary>
    public static string Dll => typeof(App).Assembly.Location;

    public static ToolRun Run(params string[] args) => Task.Run(() => RunAsync(args)).GetAwaiter().GetResult();

    /// <param name="args">The command line.</param>
    /// <param name="output">Standard output, for a test that reads it while the tool runs.</param>
    /// <param name="stop">Stands for Ctrl-C.</param>
    public static async Task<ToolRun> RunAsync(string[] args, StringWriter? output = null, CancellationToken stop = default)
    {
        output ??= new StringWriter();
        output.NewLine = "\n";
        using StringWriter error = new() { NewLine = "\n" };
        int exitCode = await App.RunAsync(args, new Terminal(output, error), stop);
        return new ToolRun(exitCode, output.ToString(), error.ToString());
    }
}
