using System.CommandLine;

namespace PcgEdge.Cli.Commands;

internal static class TrainCommand
{
    public static Command Create() => new("train");
}
