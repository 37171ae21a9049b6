using System.Globalization;

namespace PcgEdge.Recordings.Labels;

internal static class LabelText
{
    public static List<StateInterval> ReadStates(string path, ICollection<string>? warnings) =>
        [.. Rows(path).Select(row => new StateInterval(row[0], row[1], (HeartState)row[2]))];

    public static List<double> ReadBeats(string path, ICollection<string>? warnings) => [.. Rows(path).Select(row => row[0])];

    private static IEnumerable<double[]> Rows(string path) => File.ReadLines(path).Where(line => !string.IsNullOrWhiteSpace(line))
        .Select(line => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray());
}
