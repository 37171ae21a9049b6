namespace PcgEdge.TestSupport;

/// <summary>Where tests find the source tree and the reference data beside it.</summary>
public static class Checkout
{
    public static string Root { get; } = FindRoot();

    /// <summary>The reference folder beside the checkout; it may be absent.</summary>
    public static string Shared { get; } = Path.GetFullPath(Path.Combine(Root, "..", "shared"));

    public static string Sample(string fileName) => Path.Combine(Shared, "data", "samples", fileName);

    /// <summary>The full path of a program on the PATH, or null.</summary>
    public static string? FindProgram(string name) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .SelectMany(folder => new[] { Path.Combine(folder, name), Path.Combine(folder, name + ".exe") })
            .FirstOrDefault(File.Exists);

    private static string FindRoot()
    {
        for (DirectoryInfo? folder = new(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
        {
            if (File.Exists(Path.Combine(folder.FullName, "PcgEdge.sln")))
            {
                return folder.FullName;
            }
        }

        throw new InvalidOperationException("The tests must run inside the checkout: no PcgEdge.sln above " + AppContext.BaseDirectory);
    }
}
