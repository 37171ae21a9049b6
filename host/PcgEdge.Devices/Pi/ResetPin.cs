using System.Device.Gpio;
using System.Diagnostics.CodeAnalysis;

namespace PcgEdge.Devices.Pi;

/// <summary>The pin that restarts an ESP32 that has fallen silent, since its firmware has no watchdog.</summary>
internal sealed class ResetPin : IDisposable
{
    /// <summary>Long enough to empty the capacitor on EN through an optocoupler.</summary>
    private const int PulseMs = 100;

    private const string What = "the ESP32's reset pin";

    private readonly Lock _lock = new();
    private GpioController? _gpio;

    private ResetPin(GpioController gpio) => _gpio = gpio;

    /// <summary>Raised when a pulse fails, with what to check.</summary>
    public event Action<string>? Problem;

    public static bool TryOpen([NotNullWhen(true)] out ResetPin? pin, out string whatToCheck) => TryOpen(PiBuses.OpenGpio, out pin, out whatToCheck);

    /// <summary>The pin owns the controller.</summary>
    public static bool TryOpen(Func<GpioController> openGpio, [NotNullWhen(true)] out ResetPin? pin, out string whatToCheck)
    {
        GpioController? gpio = null;
        try
        {
            gpio = openGpio();
            gpio.OpenPin(PiPins.BoardResetGpio, PinMode.Output, PinValue.Low);
            (pin, whatToCheck) = (new ResetPin(gpio), "");
            return true;
        }
        catch (Exception error) when (PiBuses.IsFailure(error))
        {
            PiBuses.Release(gpio);
            (pin, whatToCheck) = (null, PiBuses.ExplainGpio(error, What));
            return false;
        }
    }

    /// <summary>Holds the board in reset for a moment, and lets it go. It blocks for that time and never throws.</summary>
    public void Pulse()
    {
        lock (_lock)
        {
            try
            {
                _gpio?.Write(PiPins.BoardResetGpio, PinValue.High);
                Thread.Sleep(PulseMs);
                _gpio?.Write(PiPins.BoardResetGpio, PinValue.Low);
            }
            catch (Exception error) when (PiBuses.IsFailure(error))
            {
                Problem?.Invoke(PiBuses.ExplainGpio(error, What));
            }
        }
    }

    /// <summary>Waits for a pulse to end, so that the board is never left in reset.</summary>
    public void Dispose()
    {
        lock (_lock)
        {
            PiBuses.Release(_gpio);
            _gpio = null;
        }
    }
}
