using System.CommandLine;
using PcgEdge.Analysis;
using PcgEdge.Cli.Running;

namespace PcgEdge.Cli.Tests.Plumbing;

public sealed class CallTests
{
    [Theory]
    [InlineData("'frobnicate'", "frobnicate")]
    [InlineData("argument missing", "segment")]
    [InlineData("no option '--metod'", "segment", "x.wav", "--metod", "device")]
    [InlineData("one of device, energy", "segment", "x.wav", "--method", "magic")]
    [InlineData("one of tsv, json", "segment", "x.wav", "--format", "xml")]
    [InlineData("--jobs takes a whole number", "segment", "x.wav", "--jobs", "0")]
    [InlineData("--rate takes a number", "segment", "x.csv", "--rate", "NaN")]
    [InlineData("counts from 1", "segment", "x.wav", "--ecg-channel", "0")]
    [InlineData("--out takes DIR", "segment", "x.wav", "--out", "")]
    [InlineData("INPUT is empty", "segment", "")]
    [InlineData("NAME=VALUE", "segment", "x.wav", "--set", "quality")]
    [InlineData("no setting 'nope'", "segment", "x.wav", "--method", "energy", "--set", "nope=1")]
    [InlineData("one of on, off", "segment", "x.wav", "--method", "energy", "--set", "quality=maybe")]
    [InlineData("no other --method", "evaluate", "x", "--validate", "--method", "hmm")]
    public void A_wrong_call_exits_with_2_and_says_what_is_wrong(string expected, params string[] args)
    {
        ToolRun run = Tool.Run(args).Expect(2);

        Assert.Contains(expected, run.Error);
        Assert.Contains("--help'.", run.Error);
        Assert.Empty(run.Out);
    }

    [Fact]
    public void Every_command_has_help_with_examples_that_parse()
    {
        ToolCommand root = App.Root();
        foreach (Command command in root.Subcommands)
        {
            Assert.Contains("Examples:\n  # ", Tool.Run(command.Name, "--help").Expect(0).Out);
        }

        Assert.All(Tree(root).OfType<ToolCommand>().SelectMany(command => command.Examples), example => Assert.Empty(root.Parse(example.Arguments).Errors));
    }

    [Fact]
    public void The_help_lists_every_setting_of_every_method()
    {
        string help = Tool.Run("segment", "-h").Expect(0).Out;

        Assert.All(Methods.Names.SelectMany(Methods.SettingsOf), setting => Assert.Contains($"  {setting.Name}={setting.Default} ", help));
    }

    [Fact]
    public void With_no_command_it_shows_the_help() => Assert.Contains(Segmentation.Disclaimer, Tool.Run().Expect(2).Out);

    private static IEnumerable<Command> Tree(Command command) => command.Subcommands.SelectMany(Tree).Prepend(command);
}
