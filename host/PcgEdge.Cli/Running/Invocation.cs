using System.CommandLine;

namespace PcgEdge.Cli.Running;

/// <summary>One run of a command.</summary>
/// <param name="Parsed">Its arguments.</param>
/// <param name="Terminal">Where it prints. Commands never touch <see cref="Console"/>.</param>
/// <param name="Stop">Cancelled by Ctrl-C or SIGTERM.</param>
internal sealed record Invocation(ParseResult Parsed, Terminal Terminal, CancellationToken Stop)
{
    public T? Get<T>(Option<T> option) => Parsed.GetValue(option);

    public T? Get<T>(Argument<T> argument) => Parsed.GetValue(argument);
}

internal static class ExitCode
{
    public const int Success = 0;
    public const int Failure = 1;
    public const int WrongCall = 2;

    /// <summary>What a shell reports for a program that Ctrl-C ended.</summary>
    public const int Interrupted = 130;
}
