using PcgEdge.Recordings;

namespace PcgEdge.Analysis.Windows;

internal sealed class WindowedSegmenter(ISegmenter inner) : ISegmenter
{
    public string Name => inner.Name;

    public Segmentation Segment(Recording recording) => inner.Segment(recording);
}
