using System.Diagnostics;
using Spectre.Console;

namespace PcgEdge.Cli.Running;

/// <summary>Progress on standard error: a bar on a screen, and a plain line now and then in a log.</summary>
internal static class Progress
{
    private static readonly TimeSpan LogEvery = TimeSpan.FromSeconds(10);

    /// <summary>Runs <paramref name="work"/>, which reports how many of <paramref name="total"/> are done, from one thread at a time.</summary>
    public static void Show(Invocation call, int total, Action<Action<int>> work)
    {
        if (call.Terminal.ErrorIsScreen)
        {
            ShowBar(call, total, work);
            return;
        }

        Stopwatch sinceLine = Stopwatch.StartNew();
        work(done =>
        {
            if (sinceLine.Elapsed >= LogEvery)
            {
                call.Terminal.Note($"{done} of {total} done");
                sinceLine.Restart();
            }
        });
    }

    private static void ShowBar(Invocation call, int total, Action<Action<int>> work)
    {
        // Left to itself the library would judge by standard output, which may be a pipe.
        IAnsiConsole screen = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(Console.Error),
            Interactive = InteractionSupport.Yes,
            Ansi = OperatingSystem.IsWindows() ? AnsiSupport.Detect : AnsiSupport.Yes,
        });

        // Work that is abandoned never comes back here, and would leave the cursor hidden.
        using CancellationTokenRegistration onStop = call.Stop.Register(() => screen.Cursor.Show());
        screen.Progress().AutoClear(true).Columns(new ProgressBarColumn(), new TaskDescriptionColumn(), new RemainingTimeColumn()).Start(bars =>
        {
            ProgressTask bar = bars.AddTask($"0 of {total}", maxValue: total);
            call.Terminal.AboveProgressBar = line => screen.Write(new Text(line + "\n"));
            try
            {
                work(done => bar.Description($"{done} of {total}").Value(done));
            }
            finally
            {
                call.Terminal.AboveProgressBar = null;
            }
        });
    }
}
