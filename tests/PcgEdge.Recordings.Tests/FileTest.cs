using System.Text;

namespace PcgEdge.Recordings.Tests;

/// <summary>A test with a folder of its own.</summary>
public abstract class FileTest : IDisposable
{
    protected TempFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static void AssertRefused(string path, string cause, ReadOptions? options = null) => AssertRefused(path, cause, () => RecordingReader.Read(path, options));

    protected static void AssertRefused(string path, string cause, Func<object> read)
    {
        InputException error = Assert.Throws<InputException>(read);
        Assert.StartsWith(path + ": ", error.Message, StringComparison.Ordinal);
        Assert.Contains(cause, error.Cause, StringComparison.Ordinal);
    }

    protected static void AssertWarns(string words, IEnumerable<string> warnings) => Assert.Contains(words, Assert.Single(warnings), StringComparison.Ordinal);

    protected string Save(string name, byte[] bytes)
    {
        File.WriteAllBytes(Folder.File(name), bytes);
        return Folder.File(name);
    }

    protected string Save(string name, string text) => Save(name, Encoding.UTF8.GetBytes(text));

    protected string Save(string name, IEnumerable<string> lines) => Save(name, string.Concat(lines.Select(line => line + "\n")));
}
