using PcgEdge.Devices;
using PcgEdge.Devices.Link;
using PcgEdge.Emulator.Board;
using PcgEdge.Firmware;
using PcgEdge.Protocol;
using PcgEdge.Recordings;

namespace PcgEdge.Emulator;

/// <summary>What the host can ask of the device.</summary>
public enum HostRequest
{
    /// <summary>Start sampling.</summary>
    Start,

    /// <summary>Stop sampling.</summary>
    Stop,

    /// <summary>Send a header and a status.</summary>
    Query,

    /// <summary>Reject 50 Hz mains.</summary>
    Mains50,

    /// <summary>Reject 60 Hz mains.</summary>
    Mains60,
}

/// <summary>
/// One run of the firmware on a virtual board, heard through the host's link: the board boots and samples the patient, and the host
/// stops it at the end. The same scenario always gives the same result, and any number may run at once.
/// </summary>
/// <param name="Patient">Whom the sensors are on.</param>
public sealed record Scenario(Recording Patient)
{
    /// <summary>How long the host keeps asking a board to stop before it gives up.</summary>
    private const double StopWaitS = 3;

    /// <summary>What goes wrong, and when.</summary>
    public IReadOnlyList<Fault> Faults { get; init; } = [];

    /// <summary>What the host asks, at seconds on the patient's clock. It repeats a request until the device has obeyed.</summary>
    public IReadOnlyList<(double AtS, HostRequest Request)> Requests { get; init; } = [];

    /// <summary>Chooses the converter's noise and which bytes are damaged.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>True when the host is wired to the board's reset pin, and pulses it after a long silence.</summary>
    public bool HostCanReset { get; init; }

    /// <summary>
    /// The running count of the IL instructions of an instrumented firmware, to charge the virtual clock with. Without one, each tick
    /// is charged the mean.
    /// </summary>
    public Func<long>? InstructionCounter { get; init; }

    internal double Speed { get; init; } = double.PositiveInfinity;

    internal double ClockAtBootUs { get; init; }

    /// <summary>Runs it flat out, on this thread.</summary>
    public ScenarioResult Run() => Run(_ => { });

    /// <summary>The same, for a caller that watches the board itself.</summary>
    internal ScenarioResult Run(Action<VirtualBoard> watch)
    {
        List<SourceEvent> events = [];
        List<LedChange> beatLed = [], statusLed = [];
        VirtualBoard board = MakeBoard();
        board.PinChanged = (pin, lit) => (pin == Pins.BeatLedGpio ? beatLed : statusLed).Add(new LedChange(board.PatientS, lit));
        watch(board);
        LinkSession link = Run(board, events.Add, CancellationToken.None);
        return new ScenarioResult(Patient.Name, events, link, board.BlockedWrites) { BeatLed = beatLed, StatusLed = statusLed };
    }

    /// <summary>Hands each event on as it comes and keeps none. Returns the link, which has the device's last header and status.</summary>
    internal LinkSession Run(Action<SourceEvent> report, CancellationToken cancellation) => Run(MakeBoard(), report, cancellation);

    private static void Ask(Requests requests, HostRequest request)
    {
        requests.Motion = request switch { HostRequest.Start => Command.Start, HostRequest.Stop => Command.Stop, _ => requests.Motion };
        requests.MainsHz = request switch { HostRequest.Mains50 => 50, HostRequest.Mains60 => 60, _ => requests.MainsHz };
        requests.Query |= request == HostRequest.Query;
        requests.Hurry();
    }

    private VirtualBoard MakeBoard() => new(Patient, loops: false, Faults, Seed, InstructionCounter) { ClockAtBootUs = ClockAtBootUs };

    private LinkSession Run(VirtualBoard board, Action<SourceEvent> report, CancellationToken cancellation)
    {
        double endS = Patient.DurationS;
        Queue<(double AtS, HostRequest Request)> plan = new(Requests.Where(step => step.AtS < endS).OrderBy(step => step.AtS).Append((endS, HostRequest.Stop)));
        LinkSession session = new(new LinkOptions { ResetBoard = HostCanReset ? board.PressReset : null }, report, command => board.Uart.Deliver(command));
        Pacer pacer = new(Speed);
        board.Run(() =>
        {
            while (plan.TryPeek(out (double AtS, HostRequest Request) step) && step.AtS <= board.PatientS)
            {
                Ask(session.Requests, plan.Dequeue().Request);
            }

            pacer.WaitFor(board.NowMs);
            session.Receive(board.TakeArrived(), board.NowMs);
            bool stopped = plan.Count == 0 && session.Requests.Motion != Command.Stop;
            return !stopped && board.PatientS < endS + StopWaitS && !cancellation.IsCancellationRequested;
        });
        cancellation.ThrowIfCancellationRequested();
        session.Finish(board.NowMs);
        return session;
    }
}
