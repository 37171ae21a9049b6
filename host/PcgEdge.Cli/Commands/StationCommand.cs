using System.CommandLine;

namespace PcgEdge.Cli.Commands;

internal static class StationCommand
{
    public static Command Create() => new("station");
}
