using PcgEdge.Recordings;

namespace PcgEdge.Analysis.Hmm;

internal sealed class HmmSegmenter : ISegmenter
{
    public HmmSegmenter(MethodSettings settings) => _ = settings;

    public string Name => "hmm";

    public Segmentation Segment(Recording recording) => throw new NotImplementedException();
}
