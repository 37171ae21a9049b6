namespace PcgEdge.Devices.Tests.Hardware;

public class WiringTests
{
    [Theory]
    [InlineData("README.md", "firmware/PcgEdge.Firmware/Pins.cs")]
    [InlineData("raspberry-pi.md", "host/PcgEdge.Devices/Pi/PiPins.cs")]
    public void The_pin_table_is_that_of_the_code(string page, string source)
    {
        SortedDictionary<string, double> constants = HardwareFiles.Numbers(File.ReadAllText(Path.Combine(Checkout.Root, source)), @"const int (\w+Gpio) = (\d+);");

        Assert.NotEmpty(constants);
        Assert.Equal(constants, HardwareFiles.Table(page));
    }

    [Theory]
    [InlineData("README.md", "wiring-esp32.svg")]
    [InlineData("raspberry-pi.md", "wiring-pi.svg")]
    public void The_drawings_show_every_pin_of_the_table(string page, string drawing)
    {
        // The Pi's reset line exists only beside an ESP32, so it is in that drawing.
        Assert.All(HardwareFiles.Table(page), pin => Assert.Contains(
            $"GPIO{pin.Value}",
            HardwareFiles.Labels(pin.Key == "BoardResetGpio" ? "wiring-esp32.svg" : drawing).Select(label => label.Split(' ')[0])));
    }

    [Fact]
    public void The_parts_add_up_to_the_stated_total_and_under_30_dollars()
    {
        SortedDictionary<string, double> prices = HardwareFiles.Numbers(HardwareFiles.Text("README.md").Replace("**", ""), @"^\| ([^|]+) \|.*\| (\d+\.\d\d) \|$");

        Assert.True(prices.Remove("Total", out double total));
        Assert.Equal(total, prices.Values.Sum(), 0.001);
        Assert.InRange(total, 1, 30);
    }
}
