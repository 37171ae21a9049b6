using PcgEdge.Recordings;

namespace PcgEdge.Analysis.Device;

internal sealed class DeviceSegmenter : ISegmenter
{
    public DeviceSegmenter(MethodSettings settings) => _ = settings;

    public string Name => "device";

    public Segmentation Segment(Recording recording) => throw new NotImplementedException();
}
