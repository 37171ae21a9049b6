using PcgEdge.Recordings.Channels;

namespace PcgEdge.Recordings.Text;

internal static class TextReading
{
    public static string[] Extensions { get; } = [".csv", ".tsv", ".txt", ".log", ".dat", ".asc", ".lvm"];

    public static ChannelSet Read(string path, byte[] head, ReadOptions options) => throw new InputException(path, "It is not a recording in a format that is read.");

    public static bool HoldsSignal(string path) => false;
}
