using PcgEdge.Protocol;

namespace PcgEdge.Devices.Link;

/// <summary>What the host still wants of the device. A command can be lost, so each is repeated until a status shows it done.</summary>
internal sealed class Requests(Action<byte[]> send)
{
    private const int RepeatMs = 600;

    private readonly FrameWriter _frame = new(FrameKind.Command, 1);
    private int _count;
    private long _nextMs;

    public int MainsHz { get; set; }

    /// <summary>Start, stop, or none once it is done: from then on the device's own button is free to change it.</summary>
    public Command Motion { get; set; } = Command.Start;

    public bool Query { get; set; }

    /// <summary>True while the device is stopped because the host asked.</summary>
    public bool Halted { get; private set; }

    /// <summary>Has the next command go without waiting for the answer to the last.</summary>
    public void Hurry() => _nextMs = 0;

    public void Confirm(DeviceStatus status)
    {
        Halted = !status.Running && (Halted || Motion == Command.Stop);
        if (Motion == (status.Running ? Command.Start : Command.Stop))
        {
            Motion = Command.None;
        }
    }

    public void SendNext(DeviceHeader? header, DeviceStatus? status, long nowMs)
    {
        Command command =
            Motion == Command.Stop ? Command.Stop
            : Query || header is null || status is null ? Command.Query
            : status.MainsHz != MainsHz ? Command.SetMains
            : Motion;
        if (command == Command.None || nowMs < _nextMs)
        {
            return;
        }

        _nextMs = nowMs + RepeatMs;
        _frame.Begin(0, _count++, (int)command << 16 | (command == Command.SetMains ? MainsHz : 0));
        send(_frame.End());
    }
}
