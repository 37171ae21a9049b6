using System.Diagnostics;

namespace PcgEdge.Cli.Tests.Plumbing;

/// <summary>What only a real process shows: pipes, signals and the locale.</summary>
public sealed class ProcessTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public ProcessTests() => Inputs.Heart(_folder.File("João.wav"));

    [FactNeeding("bash")]
    public void Output_is_the_same_in_another_locale_and_the_version_shows()
    {
        ToolRun run = Shell("env LC_ALL=de_DE.ISO-8859-1 dotnet \"$0\" segment *.wav --method device --format csv && pcgedge --version >&2").Expect(0);

        Assert.Equal(Tool.Run("segment", _folder.File("João.wav"), "--method", "device", "--format", "csv").Out, run.Out);
        Assert.StartsWith(typeof(App).Assembly.GetName().Version!.ToString(3), run.Error);
    }

    [FactNeeding("bash")]
    public void A_closed_pipe_ends_the_run_quietly_before_the_next_input()
    {
        // The pipe's reader has ended before the tool starts. Were the bad file reached, it would be reported.
        ToolRun run = Shell("echo junk > z.wav; exec 3> >(:); wait $!; pcgedge segment . --method device --format tsv --jobs 1 >&3").Expect(0);

        Assert.Empty(run.Error);
    }

    [FactNeeding("bash", "/dev/full")]
    public void A_full_standard_output_is_an_error() =>
        Assert.Equal("error: Standard output cannot be written: the disk is full.\n", Shell("pcgedge segment *.wav --method device > /dev/full").Expect(1).Error);

    [FactNeeding("bash")]
    public void A_signal_stops_it_even_while_it_is_blocked()
    {
        // Nobody reads the pipe after its first byte, so the tool is certain to be still at work when the signal comes.
        ToolRun run = Shell("""
            for i in {1..200}; do ln -s João.wav $i.wav; done; mkfifo pipe
            dotnet "$0" segment *.wav --method device --format json > pipe &
            exec 3< pipe; read -n 1 -u 3; kill -TERM $!; wait $!
            """).Expect(130);

        Assert.EndsWith("Stopped.\n", run.Error);
    }

    public void Dispose() => _folder.Dispose();

    private ToolRun Shell(string script)
    {
        using Process shell = Process.Start(new ProcessStartInfo("bash", ["-c", $"pcgedge() {{ dotnet \"$0\" \"$@\"; }}\n{script}", Tool.Dll])
        {
            WorkingDirectory = _folder.Path,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        Task<string> error = shell.StandardError.ReadToEndAsync();
        string output = shell.StandardOutput.ReadToEnd();
        shell.WaitForExit();
        return new ToolRun(shell.ExitCode, output, error.Result);
    }
}
