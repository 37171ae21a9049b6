using PcgEdge.Recordings;

namespace PcgEdge.Emulator.Patients;

/// <summary>A recording of a <see cref="SimulatedPatient"/> and the truth about it.</summary>
/// <param name="Recording">The signals, with full scale at ±1.</param>
/// <param name="Labels">The true states, covering the whole recording. It starts in diastole and no sound is cut by its end.</param>
/// <param name="RPeaksS">The true R peaks in seconds, each 10 ms before an S1 starts; given even when there is no ECG channel.</param>
public sealed record SimulatedRecording(Recording Recording, IReadOnlyList<StateInterval> Labels, IReadOnlyList<double> RPeaksS);
