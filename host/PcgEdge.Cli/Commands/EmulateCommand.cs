using System.CommandLine;

namespace PcgEdge.Cli.Commands;

internal static class EmulateCommand
{
    public static Command Create() => new("emulate");
}
