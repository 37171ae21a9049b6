using System.Device.I2c;
using Iot.Device.Ssd13xx;
using Iot.Device.Ssd13xx.Commands;
using Iot.Device.Ssd13xx.Commands.Ssd1306Commands;

namespace PcgEdge.Devices.Pi;

/// <summary>An SSD1306 on a thread of its own. It draws only the newest frame, and sets the chip up again after a failure.</summary>
internal sealed class Display : IDisposable
{
    private const int RetryMs = 1000;

    private readonly I2cDevice _bus;
    private readonly Action<string> _reportProblem;
    private readonly Thread _thread;
    private readonly object _gate = new();
    private byte[]? _wanted;
    private bool _isDisposed;

    public Display(I2cDevice bus, Action<string> reportProblem)
    {
        (_bus, _reportProblem) = (bus, reportProblem);
        _thread = new Thread(Run) { Name = "Display", IsBackground = true };
        _thread.Start();
    }

    public static string Explain(Exception error) =>
        PiBuses.Explain(error, "The display does not answer: check its power, SDA and SCL, that i2cdetect -y 1 shows 3c, and that this user is in the i2c group");

    public void Show(byte[] frame)
    {
        lock (_gate)
        {
            if (_wanted is null || !frame.AsSpan().SequenceEqual(_wanted))
            {
                _wanted = frame;
                Monitor.Pulse(_gate);
            }
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _isDisposed = true;
            Monitor.Pulse(_gate);
        }

        if (Thread.CurrentThread != _thread)
        {
            _thread.Join();
        }
    }

    /// <summary>The chip is left alone until there is a frame, by which time someone is listening for problems.</summary>
    private void Run()
    {
        Ssd1306? chip = null;
        byte[]? tried = null;
        bool hasFailed = false;
        for (bool isLast = false; !isLast;)
        {
            lock (_gate)
            {
                if (!_isDisposed && _wanted == tried)
                {
                    Monitor.Wait(_gate, hasFailed ? RetryMs : Timeout.Infinite);
                }

                (tried, isLast) = (_wanted, _isDisposed);
            }

            try
            {
                if (isLast)
                {
                    chip?.SendCommand(new SetDisplayOff());
                }
                else if (tried is not null)
                {
                    Draw(chip ??= SetUp(), tried);
                    hasFailed = false;
                }
            }
            catch (Exception error) when (PiBuses.IsFailure(error))
            {
                if (!hasFailed)
                {
                    _reportProblem(Explain(error));
                }

                // The binding holds nothing but the bus, which its disposal would close.
                (chip, hasFailed) = (null, true);
            }
        }

        PiBuses.Release(_bus);
    }

    /// <summary>The binding's own start-up is for the 32-row module, whatever height it is given.</summary>
    private TextChip SetUp()
    {
        TextChip chip = new(_bus);
        chip.SendCommand(new SetMultiplexRatio(Screen.Height - 1));
        chip.SendCommand(new SetComPinsHardwareConfiguration(alternativeComPinConfiguration: true, enableLeftRightRemap: false));
        return chip;
    }

    private static void Draw(Ssd1306 chip, byte[] frame)
    {
        chip.SendCommand(new SetColumnAddress(0, Screen.Width - 1));
        chip.SendCommand(new SetPageAddress(PageAddress.Page0, PageAddress.Page7));
        for (int start = 0; start < frame.Length; start += Screen.Width)
        {
            chip.SendData(frame.AsSpan(start, Screen.Width));
        }
    }

    /// <summary>The binding clears the screen as it starts, and throws unless an imaging library is registered. A whole frame follows anyway.</summary>
    private sealed class TextChip(I2cDevice bus) : Ssd1306(bus, Screen.Width, Screen.Height)
    {
        public override void ClearScreen()
        {
        }
    }
}
