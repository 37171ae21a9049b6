namespace PcgEdge.Core;

/// <summary>A peak of the envelope that may be a heart sound. Gains are log odds against noise, in sixteenths.</summary>
internal sealed class Lobe
{
    /// <summary>The value of <see cref="AfterRMs"/> when there is no ECG to be trusted.</summary>
    internal const int NoEcg = -10000;

    /// <summary>The time of the envelope's peak.</summary>
    internal int PeakMs;

    internal int Height;
    internal int CentreMs, WidthMs;
    internal int S1Gain, S2Gain;

    /// <summary>The time from the R peak before it to its peak; slightly negative when the R peak is just after.</summary>
    internal int AfterRMs;
}
