using PcgEdge.Core;
using PcgEdge.Recordings;

namespace PcgEdge.Analysis.Ecg;

/// <summary>An R peak, and whether the ECG was then good enough to anchor S1 on it.</summary>
internal readonly record struct RPeak(double TimeS, bool IsReliable);

/// <summary>Finds the R peaks of a recorded ECG with the detector that runs on the device.</summary>
public static class RPeaks
{
    private const int BlockLength = 8192;

    /// <summary>Best guesses are kept across a noisy stretch of up to this length.</summary>
    private const double LongestBridgeS = 30;

    private const double SameIntervalShare = 0.25;
    private const double NoisyShare = 0.2;

    /// <summary>
    /// The times of the R peaks in seconds, in order; none for noise, hum or a flat line. The ECG may have any rate, length,
    /// gain, offset and polarity, and invalid samples. It is read in blocks.
    /// </summary>
    public static IReadOnlyList<double> Find(Signal ecg) => [.. Detect(ecg).Select(peak => peak.TimeS)];

    /// <summary>The peaks of <see cref="Find"/>, each with its reliability.</summary>
    internal static IReadOnlyList<RPeak> Detect(Signal ecg) => DropUnsupported(RunDetector(ecg));

    /// <summary>What a person should be told about the peaks.</summary>
    internal static IReadOnlyList<string> Warnings(IReadOnlyList<RPeak> peaks)
    {
        if (peaks.Count == 0)
        {
            return ["No heartbeats were found in the ECG: it is too short, flat or only noise. Check the electrodes, and that this channel is the ECG."];
        }

        int doubtful = peaks.Count(peak => !peak.IsReliable);
        return doubtful > Math.Max(2, NoisyShare * peaks.Count)
            ? [FormattableString.Invariant($"The ECG is noisy: {doubtful} of its {peaks.Count} R peaks are best guesses. Check the electrodes, and keep the patient still.")]
            : [];
    }

    private static List<RPeak> RunDetector(Signal ecg)
    {
        CoreSamples samples = new(ecg, RPeakDetector.RateHz);
        RPeakDetector detector = new();
        List<RPeak> peaks = [];
        int[] block = new int[BlockLength];
        long fed = 0;
        while (fed < samples.Length)
        {
            Span<int> counts = block.AsSpan(0, (int)Math.Min(BlockLength, samples.Length - fed));
            samples.Read(fed, counts);
            foreach (int count in counts)
            {
                fed++;
                if (detector.Add(count))
                {
                    Note();
                }
            }
        }

        while (detector.Drain())
        {
            Note();
        }

        return peaks;

        void Note()
        {
            // The detector's clock wraps, but a peak's age does not.
            long nowMs = fed * (1000 / RPeakDetector.RateHz);
            long timeMs = nowMs - ((int)nowMs - detector.PeakMs);
            peaks.Add(new RPeak(Math.Clamp(timeMs / 1000.0, 0, ecg.DurationS), detector.IsReliable));
        }
    }

    /// <summary>
    /// The detector guesses even in noise, as it cannot see ahead. With the whole recording in view, a guess is kept only if
    /// it lies between reliable peaks or carries on their rhythm.
    /// </summary>
    private static List<RPeak> DropUnsupported(List<RPeak> peaks)
    {
        // Long noise yields a reliable peak now and then, but hardly two in a row.
        bool IsReliable(int i) => i >= 0 && i < peaks.Count && peaks[i].IsReliable;
        bool[] keep = [.. peaks.Select((_, i) => IsReliable(i) && (IsReliable(i - 1) || IsReliable(i + 1) || peaks.Count <= 3))];

        for (int i = 0, previous = -1; i < peaks.Count; i++)
        {
            if (keep[i])
            {
                if (previous >= 0 && peaks[i].TimeS - peaks[previous].TimeS <= LongestBridgeS)
                {
                    keep.AsSpan(previous..i).Fill(true);
                }

                previous = i;
            }
        }

        for (int i = 2; i < peaks.Count; i++)
        {
            keep[i] |= keep[i - 1] && IsEven(i - 1);
        }

        for (int i = peaks.Count - 3; i >= 0; i--)
        {
            keep[i] |= keep[i + 1] && IsEven(i + 1);
        }

        return [.. peaks.Where((_, i) => keep[i] || (peaks.Count == 2 && keep[1 - i]))];

        bool IsEven(int middle)
        {
            double beforeS = peaks[middle].TimeS - peaks[middle - 1].TimeS, afterS = peaks[middle + 1].TimeS - peaks[middle].TimeS;
            return Math.Abs(afterS - beforeS) <= SameIntervalShare * Math.Min(afterS, beforeS);
        }
    }
}
