using PcgEdge.Analysis;
using PcgEdge.Analysis.Measurements;
using PcgEdge.Analysis.Murmur;
using PcgEdge.Analysis.Validation;
using PcgEdge.Recordings;

namespace PcgEdge.Station.Exams;

/// <summary>Takes a recording from samples to sounds, verdicts, measurements and murmur evidence.</summary>
internal sealed class Analyser
{
    private readonly ISegmenter _host = Methods.Create();
    private readonly ISegmenter _device = Methods.Create("device");
    private readonly Validator _validator = new();

    /// <summary>Works out everything that follows from the sounds, as it must be again after a correction.</summary>
    public static TakeAnalysis Measured(TakeAnalysis analysis, Recording recording)
    {
        Segmentation segmentation = analysis.ToSegmentation(recording.Name, recording.DurationS);
        return analysis with { Measurements = Measure.Summary(recording, segmentation), Murmur = MurmurScreen.Examine(recording, segmentation) };
    }

    public static ExamResult Conclude(IEnumerable<Take> takes)
    {
        (string Site, TakeAnalysis Analysis)[] sites = [.. takes.Select(take => (take.Site, take.Analysis!))];
        SignalQuality best = sites.Select(site => site.Analysis.Quality).DefaultIfEmpty().Min();
        double[] rates = [.. sites.Where(site => site.Analysis.Quality == best).Select(site => site.Analysis.Measurements.HeartRateBpm).OfType<double>().Order()];
        double? median = rates.Length == 0 ? null : (rates[(rates.Length - 1) / 2] + rates[rates.Length / 2]) / 2;
        return new ExamResult(MurmurScreen.Combine(sites.Select(site => (site.Site, site.Analysis.Murmur))), median, Versions.Current);
    }

    /// <param name="recording">The samples.</param>
    /// <param name="reported">The sounds that came over the link, or null for a file, which the device's method is run on here.</param>
    /// <param name="earlier">An earlier analysis, whose corrections and warnings carry over.</param>
    public TakeAnalysis Analyse(Recording recording, IReadOnlyList<Sound>? reported, TakeAnalysis? earlier = null)
    {
        Segmentation host = _host.Segment(recording);
        IReadOnlyList<Sound> sounds = [];
        if (host.Quality != SignalQuality.Unusable)
        {
            Segmentation device = reported is null
                ? _device.Segment(recording)
                : Segmentation.FromSounds(recording, _device.Name, [.. reported.Select(sound => sound.ToHeartSound())]);
            sounds = SoundMerger.Merge(host.Sounds, _validator.Validate(recording, device, host).Sounds);
        }

        TakeAnalysis analysis = new(Versions.Current, host.Quality, host.QualityReason)
        {
            Stretches = host.Stretches,
            Sounds = Corrections.CarryOver(earlier?.Sounds ?? [], sounds),
            RPeaksS = [.. host.RPeaksS.Select(timeS => Math.Round(timeS, 3))],
            Warnings = earlier?.Warnings ?? recording.Warnings,
        };
        return Measured(analysis, recording);
    }
}
