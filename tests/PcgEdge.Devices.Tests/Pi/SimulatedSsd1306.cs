using System.Device.I2c;
using PcgEdge.Devices.Pi;

namespace PcgEdge.Devices.Tests.Pi;

/// <summary>A 128 by 64 module on I2C. It obeys the commands that decide what is seen, and shows nothing unless they are right.</summary>
internal sealed class SimulatedSsd1306 : I2cDevice
{
    private const int Width = 128;

    private readonly Lock _lock = new();
    private readonly byte[] _memory = new byte[Width * 8];
    private readonly Dictionary<int, byte[]> _settings = [];
    private bool _isOn;
    private int _column;
    private int _page;
    private volatile bool _isUnplugged;

    public override I2cConnectionSettings ConnectionSettings { get; } = new(PiPins.I2cBus, PiPins.DisplayAddress);

    /// <summary>Runs before each transfer, to count or to hold it up.</summary>
    public Action? OnTransfer { get; set; }

    /// <summary>Unplugged, it does not answer, and forgets its settings.</summary>
    public bool IsUnplugged
    {
        get => _isUnplugged;
        set
        {
            lock (_lock)
            {
                _isUnplugged = value;
                _settings.Clear();
                _isOn = false;
            }
        }
    }

    /// <summary>On, with its charge pump, 64 rows, this module's row wiring, and both axes flipped as it is mounted.</summary>
    private bool IsLit => _isOn && Setting(0x8D, 0x10) == 0x14 && Setting(0xA8, 63) == 63 && Setting(0xDA, 0x12) == 0x12 &&
        _settings.ContainsKey(0xA1) && _settings.ContainsKey(0xC8);

    public bool Pixel(int x, int y)
    {
        lock (_lock)
        {
            return IsLit && ((_memory[(y / 8 * Width) + x] >> (y % 8)) & 1) == 1;
        }
    }

    /// <summary>The four lines as a person would read them, without trailing spaces.</summary>
    public string[] ReadText()
    {
        lock (_lock)
        {
            return [.. Enumerable.Range(0, Screen.Lines).Select(line => string.Concat(Enumerable.Range(0, Screen.Columns).Select(column => Read(line, column))).TrimEnd())];
        }
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        OnTransfer?.Invoke();
        lock (_lock)
        {
            if (_isUnplugged)
            {
                throw new IOException("Error 121 performing I2C data transfer.");
            }

            if (buffer[0] == 0x40)
            {
                foreach (byte pixels in buffer[1..])
                {
                    Store(pixels);
                }
            }
            else
            {
                Obey(buffer[1], buffer[2..].ToArray());
            }
        }
    }

    public override void Read(Span<byte> buffer) => throw new NotSupportedException("An SSD1306 cannot be read over I2C.");

    public override void WriteRead(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer) => Read(readBuffer);

    private char Read(int line, int column)
    {
        ushort[] seen = [.. Enumerable.Range(column * Screen.CellWidth, Font.Width)
            .Select(x => (ushort)Enumerable.Range(0, 16).Sum(y => Pixel(x, (16 * line) + y) ? 1 << y : 0))];
        return Font.Characters.FirstOrDefault(character => Font.Glyph(character).AsSpan().SequenceEqual(seen), '\uFFFD');
    }

    private int Setting(int command, int atReset, int index = 0) => _settings.TryGetValue(command, out byte[]? values) ? values[index] : atReset;

    private void Obey(byte command, byte[] values)
    {
        _settings[command] = values;
        _isOn = command == 0xAF || (_isOn && command != 0xAE);
        _column = command == 0x21 ? values[0] : _column;
        _page = command == 0x22 ? values[0] : _page;
    }

    private void Store(byte pixels)
    {
        _memory[(_page * Width) + _column] = pixels;
        if (_column++ == Setting(0x21, Width - 1, 1))
        {
            // Only in horizontal mode does the end of a page lead to the next.
            _column = Setting(0x21, 0);
            _page = Setting(0x20, 2) != 0 ? _page : _page == Setting(0x22, 7, 1) ? Setting(0x22, 0) : _page + 1;
        }
    }
}
