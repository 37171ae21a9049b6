using PcgEdge.Recordings;

namespace PcgEdge.Analysis.Rts;

internal sealed class RtsSegmenter : ISegmenter
{
    public RtsSegmenter(MethodSettings settings) => _ = settings;

    public string Name => "rts";

    public Segmentation Segment(Recording recording) => throw new NotImplementedException();
}
