using System.CommandLine;

namespace PcgEdge.Cli.Commands;

internal static class DemoCommand
{
    public static Command Create() => new("demo");
}
