using System.CommandLine;

namespace PcgEdge.Cli.Commands;

internal static class EvaluateCommand
{
    public static Command Create() => new("evaluate");
}
