namespace PcgEdge.Emulator.Board;

/// <summary>
/// What the firmware's own instructions cost. Given a counter it charges exactly those executed. With none it charges the
/// counted means, which a test keeps true, and so shows neither the worst tick nor a change to the firmware.
/// </summary>
internal sealed class Processor(Func<long>? counter)
{
    public const double UsualInstructionsPerSecond = 500_000;

    /// <summary>The core's mean for a tick.</summary>
    public const int CoreInstructions = 110;

    /// <summary>The mean for the rest of the loop, spread over its conversions.</summary>
    public const int ConversionInstructions = 60;

    private const int PollInstructions = 8;

    private long _counted = counter?.Invoke() ?? 0;
    private bool _polling;

    public double InstructionUs { get; set; } = 1e6 / UsualInstructionsPerSecond;

    /// <summary>The instructions so far, less the repeats of the loop that waits for a deadline.</summary>
    public long WorkInstructions { get; private set; }

    /// <summary>The microseconds spent on instructions since the last native call, now that another is made.</summary>
    public double Call(int estimatedInstructions = 0)
    {
        long instructions = Executed(estimatedInstructions);
        WorkInstructions += instructions;
        _polling = false;
        return instructions * InstructionUs;
    }

    /// <summary>The same for a look at the clock. Two in a row with nothing between them are waiting, not work.</summary>
    public double Poll()
    {
        double us = _polling ? Executed(PollInstructions) * InstructionUs : Call();
        _polling = true;
        return us;
    }

    /// <summary>The host shares the core and the CRC with the firmware, and its use of them is not the board's work.</summary>
    public void ExcuseHost() => Executed(0);

    private long Executed(int estimate)
    {
        if (counter is null)
        {
            return estimate;
        }

        long before = _counted;
        _counted = counter();
        return _counted - before;
    }
}
