using System.Device.Gpio;

namespace PcgEdge.Devices.Tests.Pi;

/// <summary>Pins for the real <see cref="GpioController"/>. An input that nothing drives follows its pull resistor.</summary>
internal sealed class SimulatedGpio : GpioDriver
{
    private readonly Lock _lock = new();
    private readonly Dictionary<int, PinMode> _modes = [];
    private readonly Dictionary<int, Func<PinValue>> _inputs = [];
    private readonly List<(int Pin, PinValue Value)> _writes = [];
    private readonly Queue<PinValue> _script = new();
    private int _scriptedPin = -1;

    /// <summary>While set, opening, reading or writing a pin throws it.</summary>
    public Exception? Failure { get; set; }

    public bool IsDisposed { get; private set; }

    protected override int PinCount => 28;

    public void Drive(int pin, PinValue value) => Drive(pin, () => value);

    public void Drive(int pin, Func<PinValue> value) => Locked(() => _inputs[pin] = value);

    /// <summary>
    /// Holds a pin low for so many reads, with some high ones on either side, and returns when all have been made. Counting
    /// reads makes a press the same length however busy the machine is: 5 are a short one, and 160 a long one.
    /// </summary>
    public void Press(int pin, int reads = 5)
    {
        const int Rest = 5;
        lock (_lock)
        {
            _scriptedPin = pin;
            for (int i = -Rest; i < reads + Rest; i++)
            {
                _script.Enqueue(i < 0 || i >= reads);
            }
        }

        WaitFor(() => Locked(() => _script.Count == 0));
    }

    /// <summary>Waits for another thread, for long enough that only a fault can time out.</summary>
    public static void WaitFor(Func<bool> condition)
    {
        for (int waits = 0; !condition(); waits++)
        {
            Thread.Sleep(waits < 3000 ? 10 : throw new TimeoutException("The simulated hardware was not used as expected."));
        }
    }

    public PinValue Level(int pin) => Writes(pin).LastOrDefault();

    public PinValue[] Writes(int pin) => Locked(() => _writes.Where(write => write.Pin == pin).Select(write => write.Value).ToArray());

    protected override void OpenPin(int pinNumber) => Use(() => _modes[pinNumber] = PinMode.Input);

    protected override void ClosePin(int pinNumber) => Locked(() => _modes.Remove(pinNumber));

    protected override void SetPinMode(int pinNumber, PinMode mode) => Locked(() => _modes[pinNumber] = mode);

    protected override PinMode GetPinMode(int pinNumber) => Locked(() => _modes[pinNumber]);

    protected override bool IsPinModeSupported(int pinNumber, PinMode mode) => true;

    protected override PinValue Read(int pinNumber) => Use(() =>
        pinNumber == _scriptedPin && _script.TryDequeue(out PinValue scripted) ? scripted
        : _inputs.TryGetValue(pinNumber, out Func<PinValue>? input) ? input()
        : _modes[pinNumber] == PinMode.InputPullUp);

    protected override void Write(int pinNumber, PinValue value) => Use(() =>
    {
        _writes.Add((pinNumber, value));
        return value;
    });

    protected override WaitForEventResult WaitForEvent(int pinNumber, PinEventTypes eventTypes, CancellationToken cancellationToken) => throw NoEdges();

    protected override void AddCallbackForPinValueChangedEvent(int pinNumber, PinEventTypes eventTypes, PinChangeEventHandler callback) => throw NoEdges();

    protected override void RemoveCallbackForPinValueChangedEvent(int pinNumber, PinChangeEventHandler callback) => throw NoEdges();

    protected override void Dispose(bool disposing)
    {
        IsDisposed = true;
        base.Dispose(disposing);
    }

    private static NotSupportedException NoEdges() => new("These pins are only polled.");

    private T Use<T>(Func<T> action) => Failure is { } failure ? throw failure : Locked(action);

    private T Locked<T>(Func<T> action)
    {
        lock (_lock)
        {
            return action();
        }
    }
}
