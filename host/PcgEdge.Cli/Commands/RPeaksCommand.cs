using System.CommandLine;

namespace PcgEdge.Cli.Commands;

internal static class RPeaksCommand
{
    public static Command Create() => new("rpeaks");
}
