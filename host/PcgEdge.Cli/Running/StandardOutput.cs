using System.Runtime.InteropServices;

namespace PcgEdge.Cli.Running;

/// <summary>Standard output that says when it is closed or full. The runtime's own stream hides a closed pipe.</summary>
internal sealed class StandardOutput : Stream
{
    private readonly Stream _inner = Console.OpenStandardOutput();

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        if (ReaderHasGone())
        {
            throw new PipeClosedException();
        }

        try
        {
            _inner.Write(buffer);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new CommandException("Standard output cannot be written: " + (Failure.IsDiskFull(failure) ? "the disk is full." : failure.Message), failure);
        }
    }

    public override void Flush() => _inner.Flush();

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        _inner.Dispose();
        base.Dispose(disposing);
    }

    private static bool ReaderHasGone()
    {
        const short Error = 0x8, HungUp = 0x10;
        PollRequest request = new() { Descriptor = 1, Wanted = Error | HungUp, Found = 0 };
        return !OperatingSystem.IsWindows() && Poll(ref request, 1, 0) > 0 && (request.Found & (Error | HungUp)) != 0;
    }

    [DllImport("libc", EntryPoint = "poll")]
    private static extern int Poll(ref PollRequest request, nuint count, int timeoutMs);

    [StructLayout(LayoutKind.Sequential)]
    private struct PollRequest
    {
        public int Descriptor;
        public short Wanted;
        public short Found;
    }
}
