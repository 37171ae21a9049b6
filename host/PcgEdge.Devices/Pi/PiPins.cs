namespace PcgEdge.Devices.Pi;

/// <summary>How the Pi is wired. GPIO numbers are Broadcom's, not the header's.</summary>
internal static class PiPins
{
    /// <summary>The AD8232's LO+ and LO-; high while the electrode is off.</summary>
    public const int LeadOffPlusGpio = 5;
    public const int LeadOffMinusGpio = 6;

    /// <summary>To ground while pressed.</summary>
    public const int ButtonGpio = 17;
    public const int StatusLedGpio = 27;

    /// <summary>High lights the optocoupler that pulls the ESP32's EN low.</summary>
    public const int BoardResetGpio = 22;

    public const int SpiBus = 0;
    public const int SpiChipSelect = 0;

    /// <summary>The MCP3208's limit at 2.7 V, and so safe at 3.3 V.</summary>
    public const int SpiClockHz = 1_000_000;
    public const int PcgChannel = 0;
    public const int EcgChannel = 1;

    public const int I2cBus = 1;
    public const int DisplayAddress = 0x3C;
}
