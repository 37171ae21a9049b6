using System.CommandLine;

namespace PcgEdge.Cli.Commands;

internal static class ValidateCommand
{
    public static Command Create() => new("validate");
}
