namespace PcgEdge.Core;

/// <summary>The range of a sample, and the two values below it that stand for no sample.</summary>
public static class Sample
{
    /// <summary>The largest sample; the smallest is its negative. Offset and gain are free, so raw ADC counts will do.</summary>
    public const int Max = 32767;

    /// <summary>A sample that was missed or cannot be trusted, such as the ECG while a lead is off.</summary>
    public const int Invalid = -32768;

    /// <summary>The ECG value to pass when there is no ECG channel at all.</summary>
    public const int Absent = -32769;
}
