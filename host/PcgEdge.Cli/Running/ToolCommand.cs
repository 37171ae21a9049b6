using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace PcgEdge.Cli.Running;

/// <summary>A command with examples in its help. Its handler may throw: <see cref="App"/> makes a message and an exit code of it.</summary>
internal sealed class ToolCommand(string name, string description) : Command(name, description)
{
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    public Func<Invocation, Task<int>>? Handler { get; private set; }

    public List<(string Arguments, string Meaning)> Examples { get; } = [];

    /// <summary>Paragraphs that end the help. They are made only when it is shown.</summary>
    public List<Func<string>> HelpSections { get; } = [];

    /// <param name="arguments">What follows <c>pcgedge</c>.</param>
    /// <param name="meaning">What that call does.</param>
    public void Example(string arguments, string meaning) => Examples.Add((arguments, meaning));

    /// <summary>For work that may not look at <see cref="Invocation.Stop"/>: a second after Ctrl-C it is abandoned.</summary>
    public void OnRun(Func<Invocation, int> handler) => OnRunAsync(async call =>
    {
        Task<int> work = Task.Factory.StartNew(() => handler(call), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        using CancellationTokenSource abandon = new();
        using CancellationTokenRegistration onStop = call.Stop.Register(() => abandon.CancelAfter(Grace));
        return await work.WaitAsync(abandon.Token);
    });

    /// <summary>For work that ends by itself when <see cref="Invocation.Stop"/> is cancelled, however long that takes.</summary>
    public void OnRunAsync(Func<Invocation, Task<int>> handler)
    {
        Handler = handler;

        // Never invoked, but without an action the parser demands a subcommand of any command that has some.
        SetAction(_ => ExitCode.Success);
    }
}

/// <summary>The library's help, followed by the command's examples and sections.</summary>
internal sealed class HelpWithExamples(HelpAction standard) : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        standard.Invoke(parseResult);
        if (parseResult.CommandResult.Command is ToolCommand command)
        {
            string examples = string.Concat(command.Examples.Select(example => $"\n  # {example.Meaning}\n  pcgedge {example.Arguments}"));
            IEnumerable<string> sections = command.HelpSections.Select(section => section());
            parseResult.InvocationConfiguration.Output.WriteLine(string.Join("\n\n", examples.Length > 0 ? sections.Prepend("Examples:" + examples) : sections));
        }

        return ExitCode.Success;
    }
}
