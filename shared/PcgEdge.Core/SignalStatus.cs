namespace PcgEdge.Core;

/// <summary>The state of the input, for a device to show. The numbers are sent over the link and never change.</summary>
public enum SignalStatus
{
    /// <summary>Too little sound to work with, or no beats heard yet.</summary>
    Weak = 0,

    /// <summary>Heart sounds are being followed.</summary>
    Good = 1,

    /// <summary>The PCG reaches the converter's limits.</summary>
    Clipped = 2,

    /// <summary>There is sound, but no steady heart beat in it.</summary>
    Noisy = 3,

    /// <summary>Heart sounds are being followed from the PCG alone, as an ECG electrode is off.</summary>
    LeadOff = 4,
}
