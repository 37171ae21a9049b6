namespace PcgEdge.Devices.Pi;

internal enum Press
{
    None,
    Brief,
    Held,
}

/// <summary>Turns polls of a bouncing button into presses. It counts polls, not time, so a stall of the Pi cannot make a press long.</summary>
internal sealed class ButtonWatch
{
    public const int PollMs = 10;
    public const int LongPressPolls = 1500 / PollMs;

    private const int SteadyPolls = 3;

    // A button that is down from the start, or shorted, does nothing until it has been up.
    private bool _isDown = true;
    private int _downPolls = LongPressPolls;
    private int _contraryPolls;

    /// <summary>A short press counts on release; a long one as soon as it is long, so that the user knows when to let go.</summary>
    public Press Poll(bool isDown)
    {
        _contraryPolls = isDown == _isDown ? 0 : _contraryPolls + 1;
        if (_contraryPolls == SteadyPolls)
        {
            bool wasShort = _isDown && _downPolls < LongPressPolls;
            (_isDown, _contraryPolls, _downPolls) = (isDown, 0, SteadyPolls);
            return wasShort ? Press.Brief : Press.None;
        }

        return _isDown && isDown && _downPolls < LongPressPolls && ++_downPolls == LongPressPolls ? Press.Held : Press.None;
    }
}
