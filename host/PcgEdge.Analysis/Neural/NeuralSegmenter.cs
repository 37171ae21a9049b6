using PcgEdge.Recordings;

namespace PcgEdge.Analysis.Neural;

internal sealed class NeuralSegmenter : ISegmenter
{
    public NeuralSegmenter(MethodSettings settings) => _ = settings;

    public string Name => "neural";

    public Segmentation Segment(Recording recording) => throw new NotImplementedException();
}
