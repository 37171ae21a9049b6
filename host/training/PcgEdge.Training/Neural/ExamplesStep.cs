using System.Globalization;
using System.Runtime.InteropServices;
using PcgEdge.Analysis.Neural;
using PcgEdge.Recordings;

namespace PcgEdge.Training.Neural;

/// <summary>
/// Writes training examples as float32 rows, one a frame: the product's own features, each state's share of the frame
/// times the frame's weight, and whether there is a heart (1, 0, or -1 for not known).
/// </summary>
internal sealed class ExamplesStep : ITrainingStep
{
    private const int Columns = BandFeatures.Width + 5;

    // A sound keeps its name through any augmentation, but labellers would not have put its boundaries in the same place.
    private const int BoundaryReachMs = 30;
    private const float AugmentedBoundaryWeight = 0.2f;

    public string Name => "neural-examples";

    public string Usage => "COUNT SEED FOLDS AUGMENTED_SHARE SPEECH_DIR SET_DIR...   writes the network's examples to standard output";

    public void Run(string[] args)
    {
        if (args is not [string count, string seed, string folds, string augmentedShare, string speech, _, ..])
        {
            throw new ArgumentException($"Usage: {Name} {Usage}");
        }

        ExampleMaker maker = new(new TrainingClips(args[5..], folds, speech), double.Parse(augmentedShare, CultureInfo.InvariantCulture), int.Parse(seed, CultureInfo.InvariantCulture));
        using Stream output = Console.OpenStandardOutput();
        for (int left = int.Parse(count, CultureInfo.InvariantCulture); left > 0; left--)
        {
            (Clip clip, bool isPlain) = maker.Next();
            output.Write(MemoryMarshal.AsBytes(Rows(clip, isPlain ? 1 : AugmentedBoundaryWeight).AsSpan()));
        }
    }

    private static float[] Rows(Clip clip, float boundaryWeight)
    {
        BandFeatures features = BandFeatures.From(CleanSignal.From(clip.Samples));
        float[] rows = new float[features.Frames * Columns];
        for (int frame = 0; frame < features.Frames; frame++)
        {
            Span<float> row = rows.AsSpan(frame * Columns, Columns);
            features.Values.AsSpan(frame * BandFeatures.Width, BandFeatures.Width).CopyTo(row);
            ReadOnlySpan<HeartState> states = clip.States.AsSpan(frame * BandFeatures.FrameSamples, BandFeatures.FrameSamples);
            int middle = (frame * BandFeatures.FrameSamples) + (states.Length / 2);
            ReadOnlySpan<HeartState> near = clip.States.AsSpan(Math.Max(0, middle - BoundaryReachMs)..Math.Min(clip.States.Length, middle + BoundaryReachMs));
            float weight = near.ContainsAnyExcept(clip.States[middle]) ? boundaryWeight : 1;
            foreach (HeartState state in states)
            {
                if (state is not (HeartState.Unknown or Clip.NoHeart))
                {
                    row[BandFeatures.Width + (int)state - 1] += weight / states.Length;
                }
            }

            row[^1] = states[states.Length / 2] switch { HeartState.Unknown => -1, Clip.NoHeart => 0, _ => 1 };
        }

        return rows;
    }
}
