using System.Collections.Concurrent;
using PcgEdge.Devices;
using PcgEdge.Devices.Link;
using PcgEdge.Emulator.Board;
using PcgEdge.Recordings;

namespace PcgEdge.Emulator;

/// <summary>The firmware on a virtual board, heard through the host's link. Its patient's recording repeats for ever.</summary>
internal sealed class EmulatorSource(Recording patient) : ISignalSource
{
    /// <summary>A reader that falls this far behind holds up the board, so memory stays flat at any speed.</summary>
    private const int MostWaitingEvents = 256;

    private readonly CancellationTokenSource _disposed = new();
    private Recording? _nextPatient;
    private volatile bool _linkCut;

    public string Name => "emulator";

    /// <summary>Virtual seconds to a real one; infinity is flat out.</summary>
    public double Speed { get; init; } = 1;

    public IReadOnlyList<Fault> Faults { get; init; } = [];

    public int MainsHz { get; init; }

    public int Seed { get; init; } = 1;

    /// <summary>True while the cable is out. Any thread may set it.</summary>
    public bool LinkCut
    {
        get => _linkCut;
        set => _linkCut = value;
    }

    /// <summary>Moves the stethoscope to another patient, from the start of that recording. Any thread may call it.</summary>
    public void ChangePatient(Recording next) => Volatile.Write(ref _nextPatient, next);

    public IEnumerable<SourceEvent> Read(CancellationToken cancellation)
    {
        using CancellationTokenSource stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation, _disposed.Token);
        using BlockingCollection<SourceEvent> events = new(MostWaitingEvents);
        Task board = Task.Factory.StartNew(() => RunBoard(events, stop.Token), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        try
        {
            foreach (SourceEvent next in events.GetConsumingEnumerable(CancellationToken.None).TakeWhile(_ => !stop.IsCancellationRequested))
            {
                yield return next;
            }
        }
        finally
        {
            // A crash of the firmware is a bug and no fault of the hardware, so it is thrown here.
            stop.Cancel();
            board.GetAwaiter().GetResult();
        }
    }

    /// <summary>Ends <see cref="Read"/>.</summary>
    public void Dispose() => _disposed.Cancel();

    private void RunBoard(BlockingCollection<SourceEvent> events, CancellationToken stop)
    {
        try
        {
            VirtualBoard board = new(patient, loops: true, Faults, Seed);
            LinkSession session = new(new LinkOptions { MainsHz = MainsHz }, next => events.Add(next, stop), command => board.Uart.Deliver(command));
            Pacer pacer = new(Speed);
            board.Run(() =>
            {
                if (_nextPatient is not null && Interlocked.Exchange(ref _nextPatient, null) is { } next)
                {
                    board.Apply(next);
                }

                board.Uart.Cut = LinkCut;
                pacer.WaitFor(board.NowMs);
                session.Receive(board.TakeArrived(), board.NowMs);
                return !stop.IsCancellationRequested;
            });
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // The reader has gone while the queue was full.
        }
        finally
        {
            events.CompleteAdding();
        }
    }
}
