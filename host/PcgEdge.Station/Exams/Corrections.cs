using PcgEdge.Analysis;

namespace PcgEdge.Station.Exams;

/// <summary>What a clinician says a sound is.</summary>
internal sealed record Correction
{
    public required SoundKind Kind { get; init; }

    public required double StartS { get; init; }

    public required double EndS { get; init; }

    /// <summary>True when it is no heart sound at all.</summary>
    public bool Rejected { get; init; }
}

/// <summary>A clinician's changes to a list of sounds. A changed sound holds its original.</summary>
internal static class Corrections
{
    /// <summary>The reason for every verdict that a clinician gave.</summary>
    public const string ByClinician = "clinician";

    private const double ShortestS = 0.01;
    private const double LongestS = 0.5;

    public static List<Sound> Apply(IReadOnlyList<Sound> sounds, int index, Correction correction, double durationS)
    {
        Sound sound = At(sounds, index);
        double startS = Math.Round(correction.StartS, 3), endS = Math.Round(correction.EndS, 3);
        if (startS < 0 || endS > Math.Round(durationS, 3) || Math.Round(endS - startS, 3) is not (>= ShortestS and <= LongestS))
        {
            throw new RefusedException(Refusal.BadCorrection);
        }

        return Replace(sounds, index, new Sound(correction.Kind, startS, endS, 1)
        {
            Verdict = correction.Rejected ? Verdict.Rejected : Verdict.Corrected,
            Reason = ByClinician,
            Device = sound.Device,
            Original = sound.Original ?? sound,
        });
    }

    public static List<Sound> Undo(IReadOnlyList<Sound> sounds, int index) => Replace(sounds, index, At(sounds, index).Original ?? sounds[index]);

    /// <summary>The sounds as the station found them, before any correction.</summary>
    public static List<Sound> Originals(IReadOnlyList<Sound> sounds) => InOrder(sounds.Select(sound => sound.Original ?? sound));

    /// <summary>Puts the corrections among <paramref name="earlier"/> in place of whatever a new analysis found there.</summary>
    public static List<Sound> CarryOver(IReadOnlyList<Sound> earlier, IReadOnlyList<Sound> found)
    {
        Sound[] corrected = [.. earlier.Where(sound => sound.Original is not null)];
        return InOrder(found.Where(sound => !corrected.Any(kept => Displaces(kept, sound) || Displaces(kept.Original!, sound))).Concat(corrected));

        static bool Displaces(Sound kept, Sound sound) => kept.Overlaps(sound) && (kept.Counts() || !sound.Counts());
    }

    private static Sound At(IReadOnlyList<Sound> sounds, int index) => sounds.ElementAtOrDefault(index) ?? throw new RefusedException(Refusal.NotFound);

    private static List<Sound> Replace(IReadOnlyList<Sound> sounds, int index, Sound replacement)
    {
        List<Sound> others = [.. sounds.Where((_, place) => place != index)];
        return replacement.Counts() && others.Exists(other => other.Counts() && other.Overlaps(replacement))
            ? throw new RefusedException(Refusal.BadCorrection)
            : InOrder(others.Append(replacement));
    }

    private static List<Sound> InOrder(IEnumerable<Sound> sounds) => [.. sounds.OrderBy(sound => sound.StartS).ThenBy(sound => sound.Kind)];
}
