using System.Diagnostics;
using System.Text.RegularExpressions;

namespace PcgEdge.Devices.Tests.Hardware;

public partial class FrontEndTests
{
    private static readonly string Netlist = HardwareFiles.Text("front-end.cir");

    [Fact]
    public void The_schematic_has_the_parts_of_the_netlist() => Assert.Equal(
        Part().Matches(Netlist).Select(part => $"{part.Groups["name"]} {part.Groups["value"]}").Order(),
        HardwareFiles.Labels("front-end.svg").Where(label => PartLabel().IsMatch(label)).Order());

    [FactNeeding("ngspice")]
    public void The_documented_response_is_the_simulated_one()
    {
        SortedDictionary<string, double> simulated = Simulate(Netlist), documented = HardwareFiles.Table("front-end.md");

        Assert.Equal(simulated.Keys, documented.Keys);
        Assert.All(simulated, figure => Assert.Equal(figure.Value, documented[figure.Key], 0.1));
        Assert.InRange(simulated["swing_low_v"], 0.15, simulated["bias_v"]);
        Assert.InRange(simulated["swing_high_v"], simulated["bias_v"], 2.45);
    }

    [TheoryNeeding("ngspice")]
    [InlineData("0.95", "0.95")]
    [InlineData("0.95", "1.05")]
    [InlineData("1.05", "0.95")]
    [InlineData("1.05", "1.05")]
    public void The_filter_holds_with_capacitors_5_percent_out(string feedback, string grounded)
    {
        SortedDictionary<string, double> figures = Simulate(Part().Replace(Netlist, part => part.Groups["name"].Value switch
        {
            "C6" or "C8" => $"{part.Value} m={feedback}",
            "C7" or "C9" => $"{part.Value} m={grounded}",
            _ => part.Value,
        }));

        Assert.NotEqual(HardwareFiles.Table("front-end.md")["high_corner_hz"], figures["high_corner_hz"], 0.5);
        Assert.InRange(figures["highest_db"], 0, 3);
        Assert.InRange(figures["lowest_db"], -3, 0);
        Assert.InRange(figures["at_830_db"], -60, -30);
    }

    private static SortedDictionary<string, double> Simulate(string netlist)
    {
        using TempFolder folder = new();
        File.WriteAllText(folder.File("circuit.cir"), netlist);
        using Process ngspice = Process.Start(new ProcessStartInfo("ngspice", ["-b", folder.File("circuit.cir")]) { RedirectStandardOutput = true })!;
        string output = ngspice.StandardOutput.ReadToEnd();
        ngspice.WaitForExit();
        return HardwareFiles.Numbers(output, @"^(\w+_(?:v|db|hz|ms)) += +(\S+)");
    }

    [GeneratedRegex(@"^(?<name>[RC]\d+) \w+ \w+ (?<value>\S+)$", RegexOptions.Multiline)]
    private static partial Regex Part();

    [GeneratedRegex(@"^[RC]\d+ \S+$")]
    private static partial Regex PartLabel();
}
