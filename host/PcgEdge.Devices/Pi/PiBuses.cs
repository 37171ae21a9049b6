using System.ComponentModel;
using System.Device.Gpio;
using System.Device.Gpio.Drivers;
using System.Device.I2c;
using System.Device.Spi;

namespace PcgEdge.Devices.Pi;

/// <summary>One version of libgpiod: the chips that it sees, and a driver for one of them.</summary>
internal sealed record GpiodLibrary(Func<IEnumerable<GpioChipInfo>> Chips, Func<GpioChipInfo, GpioDriver> Open);

/// <summary>Opens the Pi's real buses. Whoever calls a method owns what it returns; each failure says what to check.</summary>
internal static class PiBuses
{
    private const string ModelPath = "/proc/device-tree/model";

    /// <summary>The Pi 5's header is on its RP1 chip, whose number changes with the kernel but whose line count does not.</summary>
    private const int HeaderChipLines = 54;

#pragma warning disable SDGPIO0001 // The version 2 driver is marked experimental, but it is the only one that works on Debian 13.
    private static readonly GpiodLibrary[] Libraries =
    [
        new(LibGpiodDriver.GetAvailableChips, chip => new LibGpiodDriver(chip)),
        new(LibGpiodV2Driver.GetAvailableChips, chip => new LibGpiodV2Driver(chip)),
    ];
#pragma warning restore SDGPIO0001

    /// <summary>The many ways in which the bindings report hardware that is missing, busy or forbidden.</summary>
    public static bool IsFailure(Exception error) =>
        error is IOException or UnauthorizedAccessException or Win32Exception or GpiodException or NotSupportedException
            or InvalidOperationException or TypeLoadException or TypeInitializationException or ArgumentException;

    public static SpiDevice OpenSpi()
    {
        Demand(Model(), $"/dev/spidev{PiPins.SpiBus}.{PiPins.SpiChipSelect}", "SPI");
        return SpiDevice.Create(new SpiConnectionSettings(PiPins.SpiBus, PiPins.SpiChipSelect) { ClockFrequency = PiPins.SpiClockHz, Mode = SpiMode.Mode0 });
    }

    public static I2cDevice OpenDisplay()
    {
        Demand(Model(), $"/dev/i2c-{PiPins.I2cBus}", "I2C");
        return I2cDevice.Create(new I2cConnectionSettings(PiPins.I2cBus, PiPins.DisplayAddress));
    }

    public static GpioController OpenGpio() => OpenGpio(Model(), Libraries, () => new GpioController());

    /// <summary>
    /// On a Pi 5 the library's own choice is libgpiod 1, which Debian 13 lacks, so both versions are tried here. On any
    /// other computer the same pin numbers could be anything, so they are left alone.
    /// </summary>
    public static GpioController OpenGpio(string model, IEnumerable<GpiodLibrary> libraries, Func<GpioController> standard)
    {
        DemandPi(model, "GPIO");
        if (!model.Contains("Pi 5", StringComparison.Ordinal) && !model.Contains("Module 5", StringComparison.Ordinal))
        {
            return standard();
        }

        string cause = "no GPIO chip was visible";
        foreach (GpiodLibrary library in libraries)
        {
            try
            {
                if (library.Chips().FirstOrDefault(chip => chip.NumLines == HeaderChipLines) is { } header)
                {
                    return new GpioController(library.Open(header));
                }
            }
            catch (Exception error) when (IsFailure(error))
            {
                cause = Cause(error);
            }
        }

        throw new HardwareException($"Cannot open the Pi 5's pins: install libgpiod (sudo apt install gpiod) and check that this user is in the gpio group ({cause}).");
    }

    /// <summary>Disposes a device that may already have failed.</summary>
    public static void Release(IDisposable? device)
    {
        try
        {
            device?.Dispose();
        }
        catch (Exception error) when (IsFailure(error))
        {
            // Closing is the last thing asked of it, and the fault that broke it has been reported.
        }
    }

    /// <summary>The failure's own advice if it has any, else the given advice with the cause.</summary>
    public static string Explain(Exception error, string advice) => error is HardwareException ? error.Message : $"{advice} ({Cause(error)}).";

    public static string ExplainGpio(Exception error, string what) =>
        Explain(error, $"Cannot use {what}: check that this user is in the gpio group and that no other program has the pin");

    public static void Demand(string model, string devicePath, string bus)
    {
        DemandPi(model, bus);
        if (!File.Exists(devicePath))
        {
            throw new HardwareException($"There is no {devicePath}: turn on {bus} (sudo raspi-config, Interface Options) and restart.");
        }
    }

    private static void DemandPi(string model, string bus)
    {
        if (!model.Contains("Raspberry Pi", StringComparison.Ordinal))
        {
            throw new HardwareException($"This computer is not a Raspberry Pi, so it has no {bus} header to use: check that the station runs on the Pi itself.");
        }
    }

    private static string Model() => File.Exists(ModelPath) ? File.ReadAllText(ModelPath) : "";

    // A missing native library lists every path tried, on further lines.
    private static string Cause(Exception error) => error.GetBaseException().Message.Split('\n')[0].TrimEnd('.', ' ', '\r');
}

/// <summary>A hardware fault whose message already says what to check.</summary>
internal sealed class HardwareException(string message) : IOException(message);
