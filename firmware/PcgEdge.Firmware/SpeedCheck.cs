using nanoFramework.Hardware.Esp32;
using PcgEdge.Core;
using PcgEdge.Protocol;

namespace PcgEdge.Firmware;

/// <summary>
/// Decides whether this board can run the core. Interpreter images differ threefold in speed, so it times a rehearsal of the loop
/// at power-up, and goes on watching for missed ticks in case the rehearsal flattered it.
/// </summary>
internal sealed class SpeedCheck
{
    /// <summary>What a mean tick may cost. The rest of the millisecond is for runs of heavy ticks.</summary>
    private const int MostTickCostUs = 800;

    private const int RehearsalTicks = 400;
    private const int StrikesAllowed = 2;

    public readonly int TickCostUs;

    /// <summary>The low bits of a conversion and of the clock, which differ from one boot to the next.</summary>
    public readonly int Noise;

    private int _missedTicks;
    private int _frameAgeUs;
    private int _strikes;

    /// <summary>Rehearses with the battery's channel, so that it neither needs nor disturbs a patient. The core is left to be reset.</summary>
    public SpeedCheck(Board board, HeartMonitor core)
    {
        byte[] scratch = new byte[Wire.WordBytes];
        int startUs = (int)HighResTimer.GetCurrent();
        for (int tick = 0; tick < RehearsalTicks; tick++)
        {
            int reading = board.Battery.ReadValue();
            if (tick % HeartMonitor.TicksPerEcgSample == 0)
            {
                reading += board.Battery.ReadValue();
            }

            // A burst of 62 Hz every quarter of a second gives the core sounds to work on.
            int sample = (tick & 0xC8) == 0x48 ? 2400 : 1600;
            core.Tick(sample, board.HasEcg ? sample : Sample.Absent);
            Noise = Crc24.Put(Noise, scratch, 0, reading);
        }

        int endUs = (int)HighResTimer.GetCurrent();
        TickCostUs = (endUs - startUs) / RehearsalTicks;
        Noise ^= endUs;
    }

    public bool FastEnough => TickCostUs <= MostTickCostUs;

    public void StartRun()
    {
        _missedTicks = 0;
        _frameAgeUs = 0;
        _strikes = 0;
    }

    /// <summary>
    /// Call it at even intervals and at one place in the frame. A single stall, however long, is no overload: the loop is then
    /// catching up, and each look finds it less far behind.
    /// </summary>
    public bool IsOverloaded(int missedTicks, int frameAgeUs)
    {
        bool catchingUp = frameAgeUs < _frameAgeUs - 4 * Sampler.TickUs;
        _strikes = missedTicks == _missedTicks || catchingUp ? 0 : _strikes + 1;
        _missedTicks = missedTicks;
        _frameAgeUs = frameAgeUs;
        return _strikes > StrikesAllowed;
    }
}
