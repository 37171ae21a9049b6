using System.Globalization;
using System.Text.RegularExpressions;
using PcgEdge.SelfTest;

namespace PcgEdge.Emulator.Tests.Firmware;

public sealed class SelfTestTests
{
    [Fact]
    public void It_prints_the_documented_checksum_and_finds_its_heart()
    {
        string report = new Trial().Run();

        string checksum = report.Split('\n')[0];
        Assert.Matches(@"^checksum: \d+$", checksum);
        Assert.True(
            File.ReadAllLines(Path.Combine(Checkout.Root, "docs", "firmware.md")).Contains(checksum),
            $"The core or the framing computes something new. If that is meant, put this in docs/firmware.md:\n{report}");
        Assert.InRange(Figure(report, @"(\d+) S1"), 15, 18);
        Assert.InRange(Figure(report, @"(\d+) S2"), 15, 18);
        Assert.InRange(Figure(report, @"(\d+) R peaks"), 12, 18);
        Assert.InRange(Figure(report, @"(\d+) bpm"), 73, 77);
        Assert.Matches(@"speed: \d+\.\d\d us", report);
    }

    private static int Figure(string report, string pattern) => int.Parse(Regex.Match(report, pattern).Groups[1].Value, CultureInfo.InvariantCulture);
}
