using System.IO.Ports;
using System.Threading;
using PcgEdge.Protocol;

namespace PcgEdge.Firmware;

/// <summary>Sends every frame but the samples, building each a word to a step so that a step fits in a spare tick.</summary>
internal sealed class Outbox(SerialPort link, BeatQueue beats)
{
    public readonly int[] Header = new int[HeaderPayload.Words];
    public readonly int[] Status = new int[StatusPayload.Words];

    /// <summary>Set these to have the words above sent.</summary>
    public bool HeaderDue;
    public bool StatusDue;

    /// <summary>The beat frames begun in this run.</summary>
    public int BeatCount;

    private readonly FrameWriter _headerFrame = new(FrameKind.Header, HeaderPayload.Words);
    private readonly FrameWriter _statusFrame = new(FrameKind.Status, StatusPayload.Words);
    private readonly FrameWriter _beatFrame = new(FrameKind.Beat, BeatPayload.Words);
    private FrameWriter? _frame;
    private int[] _words = beats.Words;
    private int _next;
    private int _last;
    private int _nextBeat;
    private int _run;
    private int _headerCount;
    private int _statusCount;

    /// <summary>Call it only when flushed.</summary>
    public void StartRun(int run)
    {
        _run = run;
        BeatCount = 0;
        _headerCount = 0;
        _statusCount = 0;
    }

    /// <summary>Does one step of work, and returns false if there was none.</summary>
    public bool Step()
    {
        FrameWriter? frame = _frame;
        if (frame != null)
        {
            int next = _next;
            if (next != _last)
            {
                frame.Add(_words[next]);
                _next = next + 1;
                return true;
            }

            byte[] bytes = frame.End(_words[next]);
            link.Write(bytes, 0, bytes.Length);
            _frame = null;
        }
        else if (_nextBeat != beats.End)
        {
            Begin(_beatFrame, BeatCount++, beats.Words, _nextBeat, _nextBeat + BeatPayload.Words - 1);
            _nextBeat = _last + 1 & BeatQueue.Mask;
        }
        else if (HeaderDue)
        {
            HeaderDue = false;
            Begin(_headerFrame, _headerCount++, Header, 0, HeaderPayload.Words - 1);
        }
        else if (StatusDue)
        {
            StatusDue = false;
            Begin(_statusFrame, _statusCount++, Status, 0, StatusPayload.Words - 1);
        }
        else
        {
            return false;
        }

        return true;
    }

    /// <summary>Sends all that waits, letting the FIFO empty after each frame. Not for use while sampling.</summary>
    public void Flush()
    {
        const int FifoEmptiesMs = 20;
        Thread.Sleep(FifoEmptiesMs);
        while (Step())
        {
            if (_frame == null)
            {
                Thread.Sleep(FifoEmptiesMs);
            }
        }
    }

    private void Begin(FrameWriter frame, int sequence, int[] words, int first, int last)
    {
        frame.Begin(_run, sequence);
        _frame = frame;
        _words = words;
        _next = first;
        _last = last;
    }
}
