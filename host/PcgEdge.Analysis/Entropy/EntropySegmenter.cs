using PcgEdge.Recordings;

namespace PcgEdge.Analysis.Entropy;

internal sealed class EntropySegmenter : ISegmenter
{
    public EntropySegmenter(MethodSettings settings) => _ = settings;

    public string Name => "entropy";

    public Segmentation Segment(Recording recording) => throw new NotImplementedException();
}
