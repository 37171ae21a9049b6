namespace PcgEdge.Emulator.Patients;

/// <summary>How the time from beat to beat varies.</summary>
public enum PatientRhythm
{
    /// <summary>Even, to within about 1 %.</summary>
    Regular,

    /// <summary>Faster and slower by 12 % with each breath, as in most children.</summary>
    SinusArrhythmia,

    /// <summary>Each cycle drawn anew, up to 30 % from the mean.</summary>
    Irregular,

    /// <summary>Every second beat early and softer, with a wide QRS and a pause after it.</summary>
    Bigeminy,
}

/// <summary>The part of systole that a murmur fills.</summary>
public enum PatientMurmur
{
    /// <summary>No murmur.</summary>
    None,

    /// <summary>Loudest just after S1, and gone by late systole.</summary>
    Early,

    /// <summary>Rising and falling, clear of both sounds.</summary>
    Mid,

    /// <summary>Level from S1 to S2.</summary>
    Holosystolic,
}

/// <summary>What the ECG channel shows.</summary>
public enum PatientEcg
{
    /// <summary>An upright QRS and a T wave a quarter as tall.</summary>
    Normal,

    /// <summary>There is no ECG channel.</summary>
    None,

    /// <summary>The normal trace upside down, as with swapped electrodes.</summary>
    Inverted,

    /// <summary>T waves taller than the R waves.</summary>
    TallT,
}
