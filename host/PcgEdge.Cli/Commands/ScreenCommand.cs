using System.CommandLine;

namespace PcgEdge.Cli.Commands;

internal static class ScreenCommand
{
    public static Command Create() => new("screen");
}
