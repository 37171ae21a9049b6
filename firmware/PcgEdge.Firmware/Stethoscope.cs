using System.IO.Ports;
using System.Threading;
using PcgEdge.Core;
using PcgEdge.Protocol;

namespace PcgEdge.Firmware;

/// <summary>
/// The application: one thread that samples from power-up until it is stopped, and rests until it is started again. Whatever is
/// not sampling is cut into chores, one to each of the ticks that the core leaves spare.
/// </summary>
internal sealed class Stethoscope
{
    private const int RestMs = 20;
    private const int FrameBytes = SamplesPayload.Words * Wire.WordBytes + Wire.OverheadBytes;

    private readonly SerialPort _link;
    private readonly HeartMonitor _core = new(Board.ClipLow, Board.ClipHigh);
    private readonly CommandReader _commands = new();
    private readonly BeatQueue _beats;
    private readonly BeatLight _light;
    private readonly Outbox _outbox;
    private readonly Panel _panel;
    private readonly Sampler _sampler;
    private readonly SpeedCheck _speed;

    // One frame is begun while the other is still being filled, which halves the work of a frame's last tick.
    private FrameWriter _frame = new(FrameKind.Samples, SamplesPayload.Words);
    private FrameWriter _nextFrame = new(FrameKind.Samples, SamplesPayload.Words);

    private bool _wanted = true;
    private bool _reportDue;
    private Command _command;
    private int _mode;
    private int _run;
    private int _frameFlags;
    private int _frameCount;
    private int _frameMs;
    private int _panelStep;
    private SignalStatus _shown;

    public Stethoscope(Board board)
    {
        _link = board.Link;
        _beats = new BeatQueue(_core.Event);
        _light = new BeatLight(board.BeatLed, _beats);
        _outbox = new Outbox(_link, _beats);
        _panel = new Panel(board);
        _sampler = new Sampler(board, this, _core, _beats);
        _speed = new SpeedCheck(board, _core);
        _frameFlags = board.HasEcg ? 0 : SamplesPayload.NoEcg;
        _run = _speed.Noise;

        _outbox.Header[HeaderPayload.FirmwareVersion] = Program.Version;
        _outbox.Header[HeaderPayload.Rates] = HeartMonitor.PcgRateHz << 12 | HeartMonitor.EcgRateHz;
        _outbox.Header[HeaderPayload.ClipLimits] = Board.ClipLow << 12 | Board.ClipHigh;
        _outbox.Header[HeaderPayload.TickCostUs] = _speed.TickCostUs;
    }

    public void Run()
    {
        while (true)
        {
            StartRun();
            while (_wanted && _mode == StatusPayload.Running)
            {
                _sampler.AnalyseFrame(_frame);
                SendFrame();
            }

            LeaveCore();
            while (_wanted)
            {
                _sampler.StreamFrame(_frame);
                SendFrame();
            }

            EndRun();
            while (!_wanted)
            {
                Thread.Sleep(RestMs);
                ServeHost();
                TendPanel();
                Obey();
                if (_reportDue)
                {
                    Report();
                }

                _outbox.Flush();
            }
        }
    }

    /// <summary>The chore that follows a block of the frame; the frame itself is sent after the last.</summary>
    public void UseSpareTick(int block)
    {
        switch (block)
        {
            case 0:
            case 4:
                int nowMs = _frameMs + block * SamplesPayload.BlockTicks;
                if (nowMs - _light.DueMs >= 0)
                {
                    _light.Step(nowMs);
                    return;
                }

                break;
            case 1:
                if (ServeHost())
                {
                    return;
                }

                break;
            case 2:
                TendPanel();
                return;
            case 3 when _command != Command.None:
                Obey();
                return;
            case 3 when _reportDue:
                Report();
                return;
            case 5:
                _nextFrame.Begin(_run, ++_frameCount, _frameMs + SamplesPayload.Ticks | _frameFlags);
                return;
        }

        _outbox.Step();
    }

    private void StartRun()
    {
        _run = _run + 1 & 0xFF;
        _mode = StatusPayload.Running;
        _frameFlags &= ~SamplesPayload.StreamingOnly;
        if (!_speed.FastEnough)
        {
            DropToStreaming();
        }

        _frameCount = 0;
        _frameMs = 0;
        _core.Reset();
        _sampler.LateTicks = 0;
        _sampler.MissedTicks = 0;
        _speed.StartRun();
        _panel.ReadBattery();
        _panel.ReadLead(StatusPayload.LeadOffPlus);
        _sampler.EcgConnected = _panel.ReadLead(StatusPayload.LeadOffMinus);

        _outbox.StartRun(_run);
        _outbox.HeaderDue = true;
        Report();
        _outbox.Flush();
        _frame.Begin(_run, 0, _frameFlags);
        _sampler.Start();
    }

    /// <summary>Collects the sounds that the core still holds back, so that the end of a recording is not lost.</summary>
    private void LeaveCore()
    {
        _sampler.PassOnEvent();
        if (_frameMs != 0)
        {
            for (HeartEventKind kind = _core.Drain(); kind != HeartEventKind.None; kind = _core.Drain())
            {
                _beats.Add(kind);
            }

            _core.Reset();
            _reportDue = true;
        }
    }

    private void EndRun()
    {
        _mode &= ~StatusPayload.Running;
        _light.Reset();

        // The closing status counts the run's beat frames, so they go first.
        _outbox.Flush();
        Report();
        _outbox.Flush();
    }

    private void DropToStreaming()
    {
        _mode |= StatusPayload.StreamingOnly;
        _frameFlags |= SamplesPayload.StreamingOnly;
    }

    private void SendFrame()
    {
        FrameWriter frame = _frame;
        _link.Write(frame.End(), 0, FrameBytes);
        _frame = _nextFrame;
        _nextFrame = frame;
        _frameMs += SamplesPayload.Ticks;
    }

    /// <summary>Reads or checks a command. Returns false if there was nothing to do.</summary>
    private bool ServeHost()
    {
        CommandReader commands = _commands;
        if (commands.Count == CommandReader.FrameBytes)
        {
            _command = commands.Take();
            return true;
        }

        // A read of more than has arrived would wait.
        int waiting = _link.BytesToRead;
        if (waiting == 0)
        {
            return false;
        }

        int room = CommandReader.FrameBytes - commands.Count;
        commands.Count += _link.Read(commands.Bytes, commands.Count, waiting < room ? waiting : room);
        return true;
    }

    private void Obey()
    {
        switch (_command)
        {
            case Command.None:
                return;
            case Command.Start:
            case Command.Stop:
                _wanted = _command == Command.Start;
                break;
            case Command.Query:
                _outbox.HeaderDue = true;
                break;
            case Command.SetMains when _commands.Argument is 0 or 50 or 60:
                _core.MainsHz = _commands.Argument;
                break;
        }

        _command = Command.None;
        _reportDue = true;
    }

    /// <summary>Reads the button, and does one step of a round of 32, which takes 1.8 s.</summary>
    private void TendPanel()
    {
        if (_panel.ButtonPressed())
        {
            _wanted = !_wanted;
        }

        int step = ++_panelStep;
        switch (step & 7)
        {
            case 0:
            case 4:
                _sampler.EcgConnected = _panel.ReadLead(StatusPayload.LeadOffPlus);
                break;
            case 2:
            case 6:
                _sampler.EcgConnected = _panel.ReadLead(StatusPayload.LeadOffMinus);
                break;
            case 1:
            case 5:
                _panel.ShowStatus(StatusPattern(step) >> (step >> 2 & 7) & 1);
                break;
            case 3 when (step & 8) == 0 || _core.Status != _shown:
                _reportDue = true;
                break;
            case 7 when (step & 8) == 0:
                if (_mode == StatusPayload.Running && _speed.IsOverloaded(_sampler.MissedTicks, _sampler.FrameAgeUs))
                {
                    DropToStreaming();
                }

                break;
            case 7 when (step & 16) == 0:
                _panel.ReadBattery();
                break;
            case 7:
                _outbox.HeaderDue = true;
                break;
        }
    }

    /// <summary>A low battery takes every other round, so that it does not hide the signal's status.</summary>
    private int StatusPattern(int step) =>
        (step & 32) != 0 && _panel.BatteryMv is > 0 and < StatusPayload.LowBatteryMv ? Panel.ThreeFlashes
        : _mode == StatusPayload.Running ? Panel.PatternFor(_core.Status)
        : (_mode & StatusPayload.Running) != 0 ? Panel.TwoFlashes
        : Panel.OneFlash;

    private void Report()
    {
        _reportDue = false;
        _shown = _core.Status;
        int[] words = _outbox.Status;
        words[StatusPayload.Time] = _frameMs;
        words[StatusPayload.State] = _mode | _panel.LeadsOff | (int)_shown << 16 | (_core.HeartRateBpm & 0xFF) << 8 | _outbox.BeatCount & 0xFF;
        words[StatusPayload.Power] = _panel.BatteryMv << 8 | _core.MainsHz;
        words[StatusPayload.LateTicks] = _sampler.LateTicks;
        words[StatusPayload.MissedTicks] = _sampler.MissedTicks;
        _outbox.StatusDue = true;
    }
}
