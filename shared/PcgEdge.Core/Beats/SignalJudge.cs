namespace PcgEdge.Core;

/// <summary>Decides whether a heart is being followed, and so whether there is a rate and what status to show.</summary>
internal sealed class SignalJudge
{
    // Two whole beats in a row, heard with confidence, make a lock. It takes less to keep one.
    private const int LockSounds = 4;
    private const int LockPercent = 80, KeepPercent = 55;

    // 2.2 s without a likely sound is longer than any pause at 35 bpm.
    private const int PatienceFrames = 92;

    // Clipping shows once about 2 % of recent blocks are clipped.
    private const int ClipWeight = 64, ClipLimit = 256;

    // The height of a 100 Hz tone of about 12 counts, below which a 12-bit converter's own noise competes.
    private const int WeakHeight = 1800;

    internal int HeartRateBpm;
    internal SignalStatus Status;

    private readonly BandFilter _bands;
    private readonly Envelope _envelope;
    private int _run, _trustPercent, _cycleMs;
    private int _patience, _clipping;

    internal SignalJudge(BandFilter bands, Envelope envelope)
    {
        _bands = bands;
        _envelope = envelope;
    }

    internal void Reset()
    {
        HeartRateBpm = _run = _trustPercent = _cycleMs = _patience = _clipping = 0;
        Status = SignalStatus.Weak;
    }

    internal void Hear(SoundReporter sound, Chain best)
    {
        _patience = sound.ConfidencePercent >= KeepPercent || HeartRateBpm == 0 ? PatienceFrames : _patience;
        _run = !sound.Follows ? 1 : _run < LockSounds ? _run + 1 : _run;
        _trustPercent = _trustPercent == 0 ? sound.ConfidencePercent : ((3 * _trustPercent) + sound.ConfidencePercent + 2) >> 2;
        if (_trustPercent < KeepPercent)
        {
            HeartRateBpm = 0;
        }
        else if (best.SystoleMs != 0 && best.DiastoleMs != 0 && (HeartRateBpm != 0 || (_run == LockSounds && _trustPercent >= LockPercent)))
        {
            int cycle = best.SystoleMs + best.DiastoleMs;
            _cycleMs = HeartRateBpm == 0 ? cycle : ((3 * _cycleMs) + cycle + 2) >> 2;
            HeartRateBpm = (60000 + (_cycleMs >> 1)) / _cycleMs;
        }
    }

    /// <summary>Call once in four frames.</summary>
    internal void Review(bool leadOff)
    {
        _clipping += (_bands.ClippedBlocks * ClipWeight) - ((_clipping + 15) >> 4);
        _bands.ClippedBlocks = 0;
        if (_patience <= 0)
        {
            HeartRateBpm = _run = _trustPercent = 0;
        }
        else
        {
            _patience -= 4;
        }

        Status = _clipping > ClipLimit ? SignalStatus.Clipped
            : HeartRateBpm != 0 ? (leadOff ? SignalStatus.LeadOff : SignalStatus.Good)
            : _envelope.Top < WeakHeight || _envelope.Filled < Envelope.Length ? SignalStatus.Weak
            : SignalStatus.Noisy;
    }
}
