namespace PcgEdge.Station;

/// <summary>The page and its translations, which are compiled into the assembly so that nothing comes from a disk or the internet.</summary>
internal static class Embedded
{
    // A build on Windows names the folders with backslashes.
    private static readonly Dictionary<string, string> Resources =
        typeof(Embedded).Assembly.GetManifestResourceNames().ToDictionary(name => name.Replace('\\', '/'));

    public static IEnumerable<string> Names => Resources.Keys;

    public static byte[] Read(string name)
    {
        using Stream stream = typeof(Embedded).Assembly.GetManifestResourceStream(Resources[name])!;
        byte[] bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
