using PcgEdge.Recordings;

namespace PcgEdge.Analysis.Shannon;

internal sealed class ShannonSegmenter : ISegmenter
{
    public ShannonSegmenter(MethodSettings settings) => _ = settings;

    public string Name => "shannon";

    public Segmentation Segment(Recording recording) => throw new NotImplementedException();
}
