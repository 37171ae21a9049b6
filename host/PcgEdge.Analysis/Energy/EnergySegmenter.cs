using PcgEdge.Recordings;

namespace PcgEdge.Analysis.Energy;

internal sealed class EnergySegmenter : ISegmenter
{
    public EnergySegmenter(MethodSettings settings) => _ = settings;

    public string Name => "energy";

    public Segmentation Segment(Recording recording) => throw new NotImplementedException();
}
