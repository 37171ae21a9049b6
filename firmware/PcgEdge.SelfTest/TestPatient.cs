using PcgEdge.Core;

namespace PcgEdge.SelfTest;

/// <summary>
/// A heart at about 75 bpm in 12-bit counts, made with integers alone so that every runtime gets the same samples. It has noise
/// and an uneven rhythm, and near the end a lead comes off and some ticks are missed, so that those paths are compared too.
/// </summary>
internal sealed class TestPatient
{
    private const int Bias = 1600;
    private const int S1AtMs = 60;
    private const int S2AtMs = 370;

    private int _random = 2024;
    private int _timeMs;
    private int _beatMs = -200;
    private int _cycleMs = 800;

    public int Pcg { get; private set; }

    public int Ecg { get; private set; }

    /// <summary>Moves on by a millisecond.</summary>
    public void Advance()
    {
        if (++_beatMs == _cycleMs)
        {
            _beatMs = 0;
            _cycleMs = 800 + Noise(4);
        }

        int sounds = Burst(_beatMs - S1AtMs, 100, 16, 900) + Burst(_beatMs - S2AtMs, 70, 12, 700);
        int waves = Peak(_beatMs - 25, 50, 900) - Peak(_beatMs - 70, 30, 150) + Peak(_beatMs - 220, 180, 200);
        bool missed = _timeMs is >= 11_000 and < 11_010;
        Pcg = missed ? Sample.Invalid : Bias + sounds + Noise(4);
        Ecg = missed || _timeMs is >= 9_000 and < 10_500 ? Sample.Invalid : Bias + waves + Noise(3);
        _timeMs++;
    }

    /// <summary>A triangle that starts at time 0.</summary>
    private static int Peak(int ms, int widthMs, int height) =>
        ms < 0 || ms >= widthMs ? 0 : 2 * height * (2 * ms < widthMs ? ms : widthMs - ms) / widthMs;

    /// <summary>A triangle wave under a triangular envelope.</summary>
    private static int Burst(int ms, int widthMs, int periodMs, int height)
    {
        int envelope = Peak(ms, widthMs, height);
        return envelope == 0 ? 0 : Peak(ms % periodMs, periodMs, 2 * envelope) - envelope;
    }

    /// <summary>An even spread over plus and minus two to the given power.</summary>
    private int Noise(int bits)
    {
        _random = _random * 1664525 + 1013904223;
        return _random >> 31 - bits;
    }
}
