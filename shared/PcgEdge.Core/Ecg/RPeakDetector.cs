namespace PcgEdge.Core;

/// <summary>
/// Finds the R peaks of an ECG as it streams in at 250 Hz, by a linear filter, a nonlinear transform and decision rules.
/// Offset, gain and polarity are free, and 50 and 60 Hz hum are both rejected. It uses integers only, allocates nothing after
/// construction, and spreads its work so that no call does much.
/// </summary>
public sealed class RPeakDetector
{
    /// <summary>Samples a second.</summary>
    public const int RateHz = 250;

    /// <summary>The longest time from a peak to its report. Most take about a third of a second; doubtful ones and the very first wait.</summary>
    public const int MaxDelayMs = 1100;

    /// <summary>The frames that a step takes to leave the filter, and one more for a recorder's first samples to settle.</summary>
    private const int SettleFrames = 6;

    /// <summary>Each invalid sample adds one to a count that falls by one every 64 ms. Up to here they are bridged; more are a gap.</summary>
    private const int MostBridged = 10;

    /// <summary>These bits of the clock are both zero in one frame of four.</summary>
    private const int SlowFrameMask = 3 * QrsEnvelope.FrameMs;

    /// <summary>The frames after a gap in which the middle of the envelope's window still holds some of it.</summary>
    private const int RefillFrames = 5;

    /// <summary>What a gap sets the frames of recovery to: the frame on its way to the envelope, then settling and refilling.</summary>
    private const int GapFrames = 1 + SettleFrames + RefillFrames;

    private const int DrainFrames = QrsEnvelope.WindowFrames + QrsEnvelope.WaitFrames;

    private readonly QrsFilter _filter = new();
    private readonly QrsEnvelope _envelope = new();
    private readonly BeatModel _model = new();
    private readonly BeatChooser _chooser;
    private int _first;
    private int _second;
    private int _third;
    private int _phase;
    private int _curve;
    private int _frameEndMs;
    private int _invalidCount;
    private int _recoveryFrames;
    private int _drainedFrames;

    /// <summary>Takes all the memory that it will ever need.</summary>
    public RPeakDetector()
    {
        _chooser = new BeatChooser(_envelope, _model);
        Reset();
    }

    /// <summary>
    /// The time of the peak that <see cref="Add"/> or <see cref="Drain"/> has just reported, with filter delay taken out.
    /// Sample n is at 4n ms; times wrap after 24.8 days, so compare them by subtraction.
    /// </summary>
    public int PeakMs => _chooser.BeatMs;

    /// <summary>
    /// True while the beats stand well clear of the noise; false for noise, hum, a flat line or a lead that is off. Peaks are
    /// still reported while it is false, as best guesses: read it with each peak to know which to trust.
    /// </summary>
    public bool IsReliable => _model.IsReliable;

    /// <summary>Forgets the stream and restarts the clock.</summary>
    public void Reset() => Reset(0);

    /// <summary>Takes the next sample.</summary>
    /// <param name="sample">Within <see cref="Sample.Max"/> either way, or <see cref="Sample.Invalid"/>.</param>
    /// <returns>True when there is a new peak in <see cref="PeakMs"/>. Peaks come in order of time.</returns>
    public bool Add(int sample)
    {
        if (sample < -Sample.Max)
        {
            sample = StandIn();
        }

        // A frame is filtered with its last sample, and its other work is done while the next frame's samples come in.
        switch (_phase)
        {
            case 0:
                _first = sample;
                _phase = 1;
                if (_recoveryFrames == 0 ? _envelope.Add(_curve, _filter.Slope) : Recover())
                {
                    _chooser.IsBusy = true;
                }

                return false;
            case 1:
                _second = sample;
                _phase = 2;
                return _chooser.IsBusy ? _chooser.Step(_frameEndMs) : (_frameEndMs & SlowFrameMask) == 0 && Wait();
            case 2:
                _third = sample;
                _phase = 3;
                return _chooser.IsBusy && _chooser.Step(_frameEndMs);
            default:
                _phase = 0;
                _frameEndMs += QrsEnvelope.FrameMs;
                if (_recoveryFrames != GapFrames)
                {
                    _curve = _filter.Add(_first, _second, _third, sample);
                }

                return false;
        }
    }

    /// <summary>Ends the stream: call it until it returns false to get the peaks still held back, then <see cref="Reset()"/> before any further sample.</summary>
    public bool Drain()
    {
        // Silent frames push the last complex through the envelope. In phase 0 a filtered frame is still on its way there.
        int unsent = _phase == 0 ? 1 : 0;
        while (_chooser.IsBusy || _drainedFrames <= DrainFrames)
        {
            if (_chooser.IsBusy)
            {
                if (_chooser.Step(_frameEndMs + ((_drainedFrames - unsent) * QrsEnvelope.FrameMs)))
                {
                    return true;
                }
            }
            else if (++_drainedFrames <= DrainFrames)
            {
                _chooser.IsBusy = _drainedFrames == unsent && _recoveryFrames <= RefillFrames
                    ? _envelope.AddNearGap(_curve, _filter.Slope)
                    : _envelope.AddNearGap(0, 0);
            }
            else if (_chooser.Flush(_frameEndMs))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Starts the clock at any time, so that its wrap can be tested.</summary>
    internal void Reset(int startMs)
    {
        // The filter needs no clearing: it has forgotten all by the time it has settled.
        _envelope.Reset();
        _model.Reset(startMs);
        _chooser.Reset(startMs);
        _third = _phase = _invalidCount = _drainedFrames = 0;
        _frameEndMs = startMs;
        _recoveryFrames = GapFrames;
    }

    /// <summary>Bridges an invalid sample with the one before, or starts or prolongs a gap, in which samples do not matter.</summary>
    private int StandIn()
    {
        if (_invalidCount < MostBridged)
        {
            _invalidCount++;
            return _phase == 1 ? _first : _phase == 2 ? _second : _third;
        }

        _recoveryFrames = GapFrames;
        return 0;
    }

    /// <summary>A gap counts as silence until the filter has settled after it.</summary>
    private bool Recover()
    {
        if (_recoveryFrames-- <= RefillFrames)
        {
            return _envelope.AddNearGap(_curve, _filter.Slope);
        }

        _model.Distrust();
        return _envelope.AddNearGap(0, 0);
    }

    private bool Wait()
    {
        if (_invalidCount != 0)
        {
            _invalidCount--;
        }

        return _chooser.Wait(_frameEndMs);
    }
}
