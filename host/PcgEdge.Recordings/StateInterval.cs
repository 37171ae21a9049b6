namespace PcgEdge.Recordings;

/// <summary>A phase of the heart cycle. The numbers are those of label files.</summary>
public enum HeartState
{
    /// <summary>Not labelled, or no answer.</summary>
    Unknown = 0,

    /// <summary>The first heart sound.</summary>
    S1 = 1,

    /// <summary>The pause from S1 to S2.</summary>
    Systole = 2,

    /// <summary>The second heart sound.</summary>
    S2 = 3,

    /// <summary>The pause from S2 to the next S1.</summary>
    Diastole = 4,
}

/// <summary>One row of a label file.</summary>
/// <param name="StartS">Its start in seconds.</param>
/// <param name="EndS">Its end in seconds.</param>
/// <param name="State">The phase.</param>
public readonly record struct StateInterval(double StartS, double EndS, HeartState State);
