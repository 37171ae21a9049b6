using System.Globalization;
using System.Text.RegularExpressions;
using PcgEdge.Emulator.Tests.Link;
using PcgEdge.SelfTest;

namespace PcgEdge.Emulator.Tests.Firmware;

/// <summary>What docs/firmware.md promises.</summary>
public sealed class ManualTests
{
    private static readonly string Page = File.ReadAllText(Path.Combine(Checkout.Root, "docs", "firmware.md"));

    [Fact]
    public void The_scenario_in_the_manual_is_the_one_that_these_tests_compile_and_run() => Assert.Contains(
        File.ReadAllText(Path.Combine(Checkout.Root, "tests", "PcgEdge.Emulator.Tests", "ScenarioExample.cs")), Page, StringComparison.Ordinal);

    [Fact]
    public void The_command_frames_are_right() => Assert.All(
        new[] { Frames.Command(1), Frames.Command(2), Frames.Command(3), Frames.Command(4, 50) },
        frame => Assert.Contains(BitConverter.ToString(frame).Replace('-', ' '), Page, StringComparison.Ordinal));

    [Fact]
    public void The_self_test_prints_the_documented_checksum_and_finds_its_heart()
    {
        string report = new Trial().Run();

        string checksum = report.Split('\n')[0];
        Assert.Matches(@"^checksum: \d+$", checksum);
        Assert.True(
            Page.Split('\n').Contains(checksum),
            $"The core or the framing computes something new. If that is meant, put this in docs/firmware.md: {checksum}");
        Assert.InRange(Figure(report, @"(\d+) S1"), 15, 18);
        Assert.InRange(Figure(report, @"(\d+) S2"), 15, 18);
        Assert.InRange(Figure(report, @"(\d+) R peaks"), 12, 18);
        Assert.InRange(Figure(report, @"(\d+) bpm"), 73, 77);
        Assert.Matches(@"speed: \d+\.\d\d us", report);
    }

    private static int Figure(string report, string pattern) => int.Parse(Regex.Match(report, pattern).Groups[1].Value, CultureInfo.InvariantCulture);
}
