using PcgEdge.Recordings;

namespace PcgEdge.Emulator.Board;

/// <summary>
/// One channel of a patient as its amplifier gives it: filtered against aliasing, centred, and with the gain set as a user would
/// set it, so that ±1 is the amplifier's swing. A long recording is read a piece at a time; the first piece sets the gain.
/// </summary>
internal sealed class Sensor
{
    private const int PieceLength = 1 << 18;

    /// <summary>The ordinary peaks are given at least this share of the swing, even if a rare knock then clips.</summary>
    private const float LeastPeak = 0.2f;

    private readonly Signal _signal;
    private readonly bool _loops;
    private readonly float _centre;
    private readonly float _gain;
    private readonly float[] _piece;
    private long _pieceStart;

    public Sensor(Signal signal, double rateHz, bool loops)
    {
        _signal = signal.Resample(rateHz);
        _loops = loops;
        _piece = new float[Math.Min(PieceLength, _signal.Length)];
        _signal.Read(0, _piece);
        (_centre, _gain) = Level(_piece);
    }

    /// <summary>The output at a moment, or NaN where the recording has none. After its end a recording holds its last value.</summary>
    public float At(double seconds)
    {
        double position = seconds * _signal.RateHz;
        long index = (long)position;
        float before = SampleAt(index), after = SampleAt(index + 1);
        return (before + (after - before) * (float)(position - index) - _centre) * _gain;
    }

    private static (float Centre, float Gain) Level(float[] samples)
    {
        // Sorting every sample would take as long as emulating them. The odd stride keeps clear of the mains' period.
        int stride = samples.Length / 2000 | 1;
        float[] some = [.. Enumerable.Range(0, samples.Length / stride).Select(i => samples[i * stride]).Where(float.IsFinite)];
        if (some.Length == 0)
        {
            return (0, 0);
        }

        Array.Sort(some);
        float centre = some[some.Length / 2], peak = 0;
        foreach (float sample in samples)
        {
            peak = Math.Abs(sample - centre) > peak && float.IsFinite(sample) ? Math.Abs(sample - centre) : peak;
        }

        float ordinary = Math.Max(centre - some[some.Length / 200], some[^(1 + some.Length / 200)] - centre);
        return (centre, peak == 0 ? 0 : Math.Max(1 / peak, ordinary == 0 ? 0 : LeastPeak / ordinary));
    }

    private float SampleAt(long index)
    {
        if (index >= _signal.Length)
        {
            if (_signal.Length == 0)
            {
                return float.NaN;
            }

            index = _loops ? index % _signal.Length : _signal.Length - 1;
        }

        if ((ulong)(index - _pieceStart) >= (ulong)_piece.Length)
        {
            // Each reading takes two neighbours, and the next may take the same two: starting early keeps both in one piece.
            _pieceStart = Math.Clamp(index - 1, 0, _signal.Length - _piece.Length);
            _signal.Read(_pieceStart, _piece);
        }

        return _piece[index - _pieceStart];
    }
}
