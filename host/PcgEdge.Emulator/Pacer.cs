using System.Diagnostics;

namespace PcgEdge.Emulator;

/// <summary>Holds a virtual clock to the wall's by sleeping.</summary>
/// <param name="speed">Virtual seconds to a real one; infinity never sleeps.</param>
internal sealed class Pacer(double speed)
{
    /// <summary>Shorter sleeps would cost more in waking than the emulation does.</summary>
    private const int LeastSleepMs = 15;

    /// <summary>Time lost beyond this, as when a laptop is suspended, is given up and not raced through.</summary>
    private const int MostBehindMs = 2000;

    private readonly Stopwatch _wall = Stopwatch.StartNew();
    private double _givenUpMs;

    public void WaitFor(long virtualMs)
    {
        if (double.IsPositiveInfinity(speed))
        {
            return;
        }

        double aheadMs = virtualMs / speed + _givenUpMs - _wall.Elapsed.TotalMilliseconds;
        if (aheadMs >= LeastSleepMs)
        {
            Thread.Sleep((int)aheadMs);
        }
        else if (aheadMs < -MostBehindMs)
        {
            _givenUpMs -= aheadMs;
        }
    }
}
