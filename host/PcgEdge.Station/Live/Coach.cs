using PcgEdge.Core;
using PcgEdge.Devices;

namespace PcgEdge.Station.Live;

/// <summary>What to tell the person who holds the stethoscope. Each has a sentence under <c>coach.</c> and <c>panel.</c>.</summary>
internal enum Coaching
{
    NotConnected,
    Listening,
    Good,
    PressFirmly,
    HoldStill,
    TooNoisy,
    TooLoud,
}

/// <summary>Turns the core's status into advice. A disturbance that has just begun is most often the hand; one that lasts is the room or the gain.</summary>
internal sealed class Coach
{
    private const int SettlingMs = 4000;
    private const int MovementMs = 2500;

    private long? _firstMs;
    private long _disturbedSinceMs;
    private bool _disturbed;

    public Coaching Advise(StatusEvent status)
    {
        _firstMs ??= status.TimeMs;
        bool disturbed = status.Status is SignalStatus.Clipped or SignalStatus.Noisy;
        if (disturbed && !_disturbed)
        {
            _disturbedSinceMs = status.TimeMs;
        }

        _disturbed = disturbed;
        return status.Status switch
        {
            SignalStatus.Good or SignalStatus.LeadOff => Coaching.Good,
            _ when status.TimeMs - _firstMs < SettlingMs => Coaching.Listening,
            _ when disturbed && status.TimeMs - _disturbedSinceMs < MovementMs => Coaching.HoldStill,
            SignalStatus.Clipped => Coaching.TooLoud,
            SignalStatus.Noisy => Coaching.TooNoisy,
            _ => Coaching.PressFirmly,
        };
    }
}
