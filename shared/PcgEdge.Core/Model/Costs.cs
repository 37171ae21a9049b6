namespace PcgEdge.Core;

/// <summary>
/// What the search gains and pays, in sixteenths of a log odds. The values are fitted, and written here, by
/// host/training/train.sh. They are fields so that the trainer can try others; nothing else writes to them.
/// </summary>
internal static class Costs
{
    /// <summary>A lobe with no gain above this never reaches the search.</summary>
    internal static int NoiseGain = -75;

    /// <summary>Added for every sound in a chain, and for the time that the chain covers.</summary>
    internal static int SoundBonus = 45, RewardPerSecond = 52;

    /// <summary>Paid to drop a chain's rhythm, and for each sound until it has a new one.</summary>
    internal static int FreshStart = 123, NoRhythm = 35;

    /// <summary>The most that a mistimed S2 costs, and the error that costs half: a constant plus a share of the systole.</summary>
    internal static int SystoleCap = 135, SystoleSlackMs = 31, SystoleSlackQ8 = 26;

    /// <summary>The same for a mistimed S1.</summary>
    internal static int DiastoleCap = 70, DiastoleSlackMs = 22, DiastoleSlackQ8 = 70;

    /// <summary>How far the running lengths move towards each new one.</summary>
    internal static int SystoleFollowQ6 = 16, DiastoleFollowQ6 = 39;

    /// <summary>What a chain with no systole expects.</summary>
    internal static int FirstSystoleMs = 297, FirstSystoleSlackMs = 300;

    /// <summary>A chain with no diastole expects systole² over this, give or take this share.</summary>
    internal static int EvenSystoleMs = 198, FirstDiastoleSlackQ8 = 450;

    /// <summary>The usual systole is top × cycle / (cycle + half).</summary>
    internal static int UsualSystoleTopMs = 664, UsualSystoleHalfMs = 1125;

    /// <summary>The most that an unusual systole costs, and the square of the error that costs half.</summary>
    internal static int UnusualCap = 44, UnusualSpread = 11000;

    /// <summary>The votes of a good ECG.</summary>
    internal static int S1AtR = 28, S2AtR = 101, S1AwayFromR = 60, S2AwayFromR = 10;

    /// <summary>The widest a sound may be, as a share of the systole.</summary>
    internal static int WidestQ8 = 146;

    /// <summary>A sound's log odds of being right, in 4096ths: a constant and a weight for each piece of evidence.</summary>
    internal static int SureBias = 4009, SureGain = 42, SureMargin = 65, SureClarity = 88, SureStrain = -203;
}
