using PcgEdge.Analysis.Dsp;
using PcgEdge.Analysis.Ecg;
using PcgEdge.Analysis.Quality;
using PcgEdge.Recordings;

namespace PcgEdge.Analysis.Neural;

/// <summary>
/// The neural method: band features, a small network, a decoder with explicit durations, and a verdict on the signal.
/// It holds the whole recording in memory, so a long one comes through <see cref="Windows.WindowedSegmenter"/>.
/// </summary>
internal sealed class NeuralSegmenter(HeartNetwork network, ConfidenceModel confidence, bool useEcg) : ISegmenter
{
    // A sound that is clearly more likely wrong than right is left out.
    private const double LeastConfidence = 0.4;

    // Somewhere, for this long, the network must be this sure of a heart.
    private const int HeardFrames = 150;
    private const double LeastHeard = 0.7;

    private const string UnusedEcg = "The ECG was left out where it is noisy or does not keep time with the heart sounds: check the electrodes.";

    public NeuralSegmenter(MethodSettings settings)
        : this(HeartNetwork.Shipped, ConfidenceModel.Shipped, settings.Switch("ecg", true, "let the R peaks of a good ECG guide S1"))
    {
    }

    /// <summary>The shipped models, deaf to the ECG: the judge of signal quality.</summary>
    public static NeuralSegmenter PcgOnly => new(HeartNetwork.Shipped, ConfidenceModel.Shipped, useEcg: false);

    public string Name => "neural";

    public Segmentation Segment(Recording recording)
    {
        IReadOnlyList<RPeak> peaks = useEcg && recording.Ecg is { } ecg ? RPeaks.Detect(ecg) : [];
        Hearing hearing = Hearing.Of(network, recording.Pcg, EcgAnchors.ReliablePeaksS(peaks));
        Segmentation result = Conclude(recording, hearing);
        return hearing.UsedEcg ? result with { RPeaksS = [.. peaks.Select(peak => peak.TimeS)] }
            : useEcg && recording.Ecg is not null && result.Sounds.Count > 0 ? result with { Warnings = [.. result.Warnings, UnusedEcg] }
            : result;
    }

    /// <summary>Weighs the decoded sounds and judges the signal.</summary>
    private Segmentation Conclude(Recording recording, Hearing hearing)
    {
        HeartSound[] decoded = [.. hearing.Candidates.Select(candidate => candidate.Sound with
        {
            EndS = Math.Min(candidate.Sound.EndS, recording.DurationS),
            Confidence = confidence.Of(candidate),
        })];
        HeartSound[] sounds = Array.FindAll(decoded, sound => sound.Confidence >= LeastConfidence);
        Segmentation result = new(recording.Name, Name, recording.DurationS)
        {
            Sounds = sounds,
            HeartRateBpm = Rhythm.HeartRateBpm(sounds),
            Stretches = StretchJudge.Judge(recording.Pcg, hearing, decoded),
            Warnings = recording.Warnings,
            Curves = [CurveOf("S1 probability", hearing.Posteriors.State[Posteriors.S1]), CurveOf("S2 probability", hearing.Posteriors.State[Posteriors.S2])],
        };
        return RecordingJudge.Judge(result, Series.FrameMeans(hearing.Posteriors.Heart, HeardFrames, HeardFrames / 6).Any(mean => mean >= LeastHeard));
    }

    private static Curve CurveOf(string name, float[] values) => new(name, BandFeatures.FrameS / 2, 1 / BandFeatures.FrameS, values);
}
