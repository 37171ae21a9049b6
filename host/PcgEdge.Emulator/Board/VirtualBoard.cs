using PcgEdge.Firmware;
using PcgEdge.Recordings;
using PcgEdge.VirtualFirmware;

namespace PcgEdge.Emulator.Board;

/// <summary>
/// An ESP32 for the firmware to run on, on the caller's thread. Time passes only by what the firmware does, so a run is the same
/// every time and on any machine. It refuses what the real board would, such as a port with no pins.
/// </summary>
internal sealed class VirtualBoard : IHardware
{
    // What native calls cost. These are estimates from published timings of other calls; none was measured on a board.
    private const double ConversionUs = 150;
    private const double WriteUs = 60;
    private const double OtherCallUs = 20;

    /// <summary>A sleep or a blocked write ends on the next tick of the RTOS.</summary>
    private const double RtosTickUs = 10_000;

    private const double BootUs = 300_000;

    /// <summary>How often the host's side and the faults are looked at.</summary>
    private const double ServiceUs = 4000;

    /// <summary>The patient does not wait for ever for a board that never takes its first sample.</summary>
    private const double LongestWaitUs = 15e6;

    private const int OutputMode = 3;
    private const int Com2Tx = 0x30200;
    private const int Com2Rx = 0x30201;

    private readonly Conditions _conditions;
    private readonly FrontEnd _frontEnd;
    private readonly Random _random;
    private readonly Dictionary<int, int> _pinModes = [];
    private readonly Dictionary<int, int> _functionPins = [];
    private readonly HashSet<int> _highPins = [];
    private Func<bool> _serve = () => false;
    private double _nowUs;
    private double _nextServiceUs;
    private double _patientStartUs = LongestWaitUs;
    private double _clockRate = 1;
    private double _clockOffsetUs;
    private bool _resetPressed;

    /// <param name="patient">Whom the sensors are on.</param>
    /// <param name="loops">True to repeat the recording for ever.</param>
    /// <param name="faults">What goes wrong, and when.</param>
    /// <param name="seed">Chooses the noise, the boot time and the damaged bytes.</param>
    /// <param name="instructionCounter">The count of an instrumented firmware, to charge the clock with.</param>
    public VirtualBoard(Recording patient, bool loops, IReadOnlyList<Fault> faults, int seed, Func<long>? instructionCounter = null)
    {
        _conditions = new Conditions(faults);
        _frontEnd = new FrontEnd(patient, loops, _conditions, seed);
        _random = new Random(seed);
        Uart = new Uart(_conditions, _random.Next());
        Processor = new Processor(instructionCounter);
    }

    public Uart Uart { get; }

    public Processor Processor { get; }

    /// <summary>True time since the power came on.</summary>
    public long NowMs => (long)(_nowUs / 1000);

    /// <summary>True time since the first sample.</summary>
    public double PatientS => _nowUs > _patientStartUs ? (_nowUs - _patientStartUs) * 1e-6 : 0;

    /// <summary>What the board's clock reads as it boots.</summary>
    public double ClockAtBootUs { get; init; }

    /// <summary>Writes that did not fit the FIFO, and so held up the firmware.</summary>
    public int BlockedWrites { get; private set; }

    /// <summary>Called with the pin and its new level.</summary>
    public Action<int, bool>? PinChanged { get; set; }

    /// <summary>Called at each conversion of the PCG, which is once a tick.</summary>
    public Action? PcgConverted { get; set; }

    public void PressReset() => _resetPressed = true;

    /// <summary>The bytes that have reached the host since the last call.</summary>
    public ReadOnlySpan<byte> TakeArrived() => Uart.TakeArrived(_nowUs);

    /// <summary>Runs the firmware, calling the host's side every few virtual milliseconds until that returns false.</summary>
    public void Run(Func<bool> serve)
    {
        _serve = serve;
        while (true)
        {
            try
            {
                PowerUp();
                Chip.Boot(this);
            }
            catch (PowerCutException cut) when (!cut.ForGood)
            {
                _conditions.Restart(PatientS);
            }
            catch (PowerCutException)
            {
                return;
            }
        }
    }

    long IHardware.ReadClockUs()
    {
        Pass(Processor.Poll() + OtherCallUs);
        return (long)(_nowUs * _clockRate + _clockOffsetUs);
    }

    void IHardware.Sleep(int milliseconds) => Pass(Processor.Call() + RoundUpToRtosTick(milliseconds * 1000.0));

    void IHardware.OpenAdcChannel(int channel) => Demand(channel is >= 0 and <= 7, "Only ADC1, channels 0 to 7, works beside the radio.");

    int IHardware.Convert(int channel)
    {
        int gpio = channel < 4 ? 36 + channel : 28 + channel;
        Pass(Processor.Call());
        if (gpio == Pins.PcgGpio)
        {
            _patientStartUs = _nowUs < _patientStartUs ? _nowUs : _patientStartUs;
            PcgConverted?.Invoke();
        }

        int counts = _frontEnd.Convert(gpio, PatientS);
        Pass(Processor.Call(Processor.ConversionInstructions) + ConversionUs);
        return counts;
    }

    void IHardware.OpenPin(int pin, int mode)
    {
        Demand(pin < 34 || mode == 0, "GPIO 34 to 39 are plain inputs, with no pull-up or pull-down.");
        Demand(_pinModes.TryAdd(pin, mode), "The pin is already open.");
    }

    bool IHardware.ReadPin(int pin) => pin == Pins.NoEcgGpio ? _frontEnd.HasEcg : _highPins.Contains(pin);

    void IHardware.TogglePin(int pin)
    {
        Demand(_pinModes[pin] == OutputMode, "The pin is not an output.");
        Pass(Processor.Call() + OtherCallUs);
        bool high = _highPins.Add(pin) || !_highPins.Remove(pin);
        PinChanged?.Invoke(pin, high);
    }

    void IHardware.SetPinFunction(int pin, int function) => _functionPins[function] = pin;

    void IHardware.OpenPort(string name, int baudRate)
    {
        Demand(name == "COM2" && !Uart.IsOpen, "The link is on COM2, which opens once; COM1 belongs to the debugger.");
        Demand(_functionPins.GetValueOrDefault(Com2Tx) == Pins.LinkTxGpio && _functionPins.GetValueOrDefault(Com2Rx) == Pins.LinkRxGpio, "COM2 has no pins.");
        Uart.Open(baudRate);
    }

    int IHardware.CountReceived()
    {
        Pass(Processor.Call() + OtherCallUs);
        return Uart.ReceivedCount;
    }

    int IHardware.Read(byte[] buffer, int offset, int count)
    {
        Demand(count <= Uart.ReceivedCount, "A read of more bytes than have arrived waits for ever.");
        Pass(Processor.Call() + OtherCallUs);
        return Uart.Read(buffer.AsSpan(offset, count));
    }

    void IHardware.Write(byte[] buffer, int offset, int count)
    {
        Demand(Uart.IsOpen, "The port is not open.");
        Pass(Processor.Call() + WriteUs);
        if (Uart.Write(buffer.AsSpan(offset, count), _nowUs) is > 0 and var waitUs)
        {
            BlockedWrites++;
            Pass(RoundUpToRtosTick(waitUs));
        }
    }

    void IHardware.NoteCoreTick() => _nowUs += Processor.Call(Processor.CoreInstructions);

    private static double RoundUpToRtosTick(double us) => Math.Ceiling(us / RtosTickUs) * RtosTickUs;

    private static void Demand(bool condition, string otherwise)
    {
        if (!condition)
        {
            throw new InvalidOperationException(otherwise);
        }
    }

    private void PowerUp()
    {
        foreach (int pin in _highPins)
        {
            PinChanged?.Invoke(pin, false);
        }

        _highPins.Clear();
        _pinModes.Clear();
        _functionPins.Clear();
        _resetPressed = false;
        Uart.Restart(_nowUs);
        _clockOffsetUs = ClockAtBootUs - _nowUs * _clockRate;
        Pass(BootUs + RtosTickUs * _random.NextDouble());
    }

    private void Pass(double us)
    {
        _nowUs += us;
        if (_nowUs >= _nextServiceUs)
        {
            Service();
        }
    }

    /// <summary>Steps through the time that has passed, so that the host sees a long sleep as it would see one.</summary>
    private void Service()
    {
        double untilUs = _nowUs;
        while (_nextServiceUs <= untilUs)
        {
            _nowUs = _nextServiceUs;
            _nextServiceUs += ServiceUs;
            if (_conditions.Update(PatientS))
            {
                double rate = _conditions[FaultKind.WrongClock] ?? 1;
                (_clockRate, _clockOffsetUs) = (rate, _clockOffsetUs + _nowUs * (_clockRate - rate));
                Processor.InstructionUs = 1e6 / (_conditions[FaultKind.SlowCpu] ?? Processor.UsualInstructionsPerSecond);
            }

            bool powered = _serve();
            Processor.ExcuseHost();
            if (!powered || _resetPressed || _conditions.Has(FaultKind.Reboot))
            {
                throw new PowerCutException(forGood: !powered);
            }

            untilUs += _conditions.Has(FaultKind.Stall) ? ServiceUs : 0;
        }

        _nowUs = untilUs;
    }

    /// <summary>Unwinds the firmware, which has no way out of its own.</summary>
    private sealed class PowerCutException(bool forGood) : Exception
    {
        public bool ForGood => forGood;
    }
}
