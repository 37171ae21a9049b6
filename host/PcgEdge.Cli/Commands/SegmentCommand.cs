using System.CommandLine;

namespace PcgEdge.Cli.Commands;

internal static class SegmentCommand
{
    public static Command Create() => new("segment");
}
