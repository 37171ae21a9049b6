namespace PcgEdge.Recordings.Storage;

/// <summary>Bytes that several threads can read at any offset. No source needs disposing, so neither does a signal.</summary>
internal abstract class ByteSource(long length)
{
    /// <summary>Up to this size, bytes are kept in memory.</summary>
    public const int LargestInMemory = 16 << 20;

    public long Length { get; } = length;

    public static ByteSource Of(byte[] bytes, int length) => new MemorySource(bytes, length);

    public static ByteSource Open(string path) => InputFile.Guard<ByteSource>(path, () =>
    {
        using Stream stream = InputFile.Open(path);
        if (stream.Length > LargestInMemory)
        {
            return new FileSource(path, stream.Length);
        }

        byte[] bytes = GC.AllocateUninitializedArray<byte>((int)stream.Length);
        return new MemorySource(bytes, stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false));
    });

    /// <summary>Fills <paramref name="destination"/>; the range must lie inside the source.</summary>
    public abstract void Read(long offset, Span<byte> destination);

    /// <summary>Up to <paramref name="count"/> bytes, fewer at the end.</summary>
    public byte[] Peek(long offset, int count)
    {
        byte[] bytes = new byte[Math.Clamp(Length - offset, 0, count)];
        if (bytes.Length > 0)
        {
            Read(offset, bytes);
        }

        return bytes;
    }

    private sealed class MemorySource(byte[] bytes, int length) : ByteSource(length)
    {
        public override void Read(long offset, Span<byte> destination) => bytes.AsSpan((int)offset, destination.Length).CopyTo(destination);
    }

    // Opening costs microseconds beside a block's decoding, and holding no handle means that none can leak.
    private sealed class FileSource(string path, long length) : ByteSource(length)
    {
        private readonly string _fullPath = Path.GetFullPath(path);

        public override void Read(long offset, Span<byte> destination)
        {
            try
            {
                using FileStream stream = new(_fullPath, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
                stream.Position = offset;
                stream.ReadExactly(destination);
            }
            catch (Exception error) when (InputFile.IsFailure(error))
            {
                throw new InputException(path, "It was moved, cut short or became unreadable while it was being analysed.", error);
            }
        }
    }
}
