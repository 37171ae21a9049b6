using System.Device.Gpio;
using PcgEdge.Core;
using PcgEdge.Protocol;

namespace PcgEdge.Firmware;

/// <summary>
/// Flashes an LED, long for S1 and short for S2. The core names a sound after a delay that varies, so the flashes are replayed at
/// one fixed delay, which keeps the rhythm true.
/// </summary>
internal sealed class BeatLight(GpioPin led, BeatQueue beats)
{
    /// <summary>The core's longest delay, and time for this class to look at the queue.</summary>
    public const int DelayMs = HeartMonitor.MaxDelayMs + 100;

    private const int S1FlashMs = 80;
    private const int S2FlashMs = 24;
    private const int IdleMs = 80;

    /// <summary>When <see cref="Step"/> next has something to do.</summary>
    public int DueMs;

    private int _next;
    private int _waitingFlashMs;
    private bool _lit;

    public void Step(int nowMs)
    {
        if (_waitingFlashMs != 0)
        {
            led.Toggle();
            _lit = true;
            DueMs = nowMs + _waitingFlashMs;
            _waitingFlashMs = 0;
            return;
        }

        Darken();
        int at = _next;
        if (at == beats.End)
        {
            DueMs = nowMs + IdleMs;
            return;
        }

        _next = at + BeatPayload.Words & BeatQueue.Mask;
        HeartEventKind kind = BeatPayload.KindOf(beats.Words[at + 1]);
        if (kind != HeartEventKind.RPeak)
        {
            _waitingFlashMs = kind == HeartEventKind.S1 ? S1FlashMs : S2FlashMs;
            DueMs = beats.Words[at] + DelayMs;
        }
    }

    /// <summary>Goes dark and forgets the flashes still to come.</summary>
    public void Reset()
    {
        Darken();
        _next = beats.End;
        _waitingFlashMs = 0;
        DueMs = 0;
    }

    private void Darken()
    {
        if (_lit)
        {
            led.Toggle();
            _lit = false;
        }
    }
}
