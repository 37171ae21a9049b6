namespace PcgEdge.Core;

/// <summary>Decides whether a heart is being followed, and so whether there is a rate and what status to show.</summary>
internal sealed class SignalJudge
{
    // Two whole beats in a row, heard with confidence, make a lock. It takes less to keep one.
    private const int LockSounds = 4;
    private const int LockPercent = 88, KeepPercent = 55;

    // The rate is withdrawn when no likely sound has followed another for a cycle and this much more.
    private const int GraceMs = 900;

    // Clipping shows once about 2 % of recent blocks are clipped.
    private const int ClipWeight = 64, ClipLimit = 256;

    // The height of a 100 Hz tone of about 12 counts, below which a 12-bit converter's own noise competes.
    private const int WeakHeight = 1800;

    internal int HeartRateBpm;
    internal SignalStatus Status;

    private readonly BandFilter _bands;
    private readonly Envelope _envelope;
    private int _run, _trustPercent, _cycleMs;
    private int _patienceMs, _clipping;

    internal SignalJudge(BandFilter bands, Envelope envelope)
    {
        _bands = bands;
        _envelope = envelope;
    }

    internal void Reset()
    {
        HeartRateBpm = _run = _trustPercent = _cycleMs = _patienceMs = _clipping = 0;
        Status = SignalStatus.Weak;
    }

    internal void Hear(SoundReporter sound, Chain best)
    {
        int percent = sound.ConfidencePercent;
        _run = percent < KeepPercent ? 0 : !sound.Follows ? 1 : _run < LockSounds ? _run + 1 : _run;
        _trustPercent = HeartRateBpm == 0 ? (_trustPercent + percent + 1) >> 1 : ((3 * _trustPercent) + percent + 2) >> 2;
        bool locks = HeartRateBpm != 0 || (_run == LockSounds && _trustPercent >= LockPercent);
        if (_trustPercent < KeepPercent)
        {
            HeartRateBpm = 0;
        }
        else if (locks && sound.Follows && percent >= KeepPercent && best.SystoleMs != 0 && best.DiastoleMs != 0)
        {
            int cycle = best.SystoleMs + best.DiastoleMs;
            _cycleMs = HeartRateBpm == 0 ? cycle : ((3 * _cycleMs) + cycle + 2) >> 2;
            HeartRateBpm = (60000 + (_cycleMs >> 1)) / _cycleMs;
            _patienceMs = _cycleMs + GraceMs;
        }
    }

    /// <summary>Call once in four frames.</summary>
    internal void Review(bool leadOff)
    {
        _clipping += (_bands.ClippedBlocks * ClipWeight) - ((_clipping + 15) >> 4);
        _bands.ClippedBlocks = 0;
        if (HeartRateBpm != 0 && (_patienceMs -= 4 * Envelope.FrameMs) <= 0)
        {
            HeartRateBpm = _run = 0;
        }

        Status = _clipping > ClipLimit ? SignalStatus.Clipped
            : HeartRateBpm != 0 ? (leadOff ? SignalStatus.LeadOff : SignalStatus.Good)
            : _envelope.Top < WeakHeight || _envelope.Filled < Envelope.Length ? SignalStatus.Weak
            : SignalStatus.Noisy;
    }
}
