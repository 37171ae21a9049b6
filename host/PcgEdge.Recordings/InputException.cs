namespace PcgEdge.Recordings;

/// <summary>A file cannot be used. The message names the file and the cause, and is fit to show as it is.</summary>
/// <param name="path">The file.</param>
/// <param name="cause">What is wrong and, where there is one, the remedy.</param>
/// <param name="inner">The failure behind it, if any.</param>
public sealed class InputException(string path, string cause, Exception? inner = null) : Exception($"{path}: {cause}", inner)
{
    /// <summary>The file.</summary>
    public string Path { get; } = path;

    /// <summary>What is wrong, without the file's name.</summary>
    public string Cause { get; } = cause;
}
