using PcgEdge.Recordings;

namespace PcgEdge.Analysis.Quality;

internal sealed class QualityGate(ISegmenter inner) : ISegmenter
{
    public string Name => inner.Name;

    public Segmentation Segment(Recording recording) => inner.Segment(recording);
}
