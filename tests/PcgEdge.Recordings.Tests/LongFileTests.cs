using PcgEdge.Recordings.Storage;
using static PcgEdge.Recordings.Tests.WavBytes;

namespace PcgEdge.Recordings.Tests;

public class LongFileTests : FileTest
{
    [Fact]
    public void A_long_WAV_is_read_in_little_memory_from_several_threads()
    {
        int[] last = Waves.Codes(4000, 30000);
        string path = Sparse(2000, seconds: 3 * 3600, last);

        long before = GC.GetAllocatedBytesForCurrentThread();
        Recording recording = RecordingReader.Read(path);
        Signal resampled = recording.Pcg.Resample(1000);
        float[] block = new float[10_000];
        for (long start = 0; start < resampled.Length; start += block.Length)
        {
            resampled.Read(start, block);
        }

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 4 << 20);
        Parallel.For(0, 8, _ => Assert.Equal(Waves.Scaled(last, 1.0 / 32768), recording.Slice(recording.DurationS - 2, recording.DurationS).Pcg.ToArray()));
    }

    [Fact]
    public void A_long_file_is_not_held_open_and_its_loss_is_reported()
    {
        string path = Sparse(2000, seconds: 3 * 3600, []);
        Signal signal = RecordingReader.Read(path).Pcg;
        signal.Read(0, new float[10]);
        File.Open(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None).Dispose();
        File.Delete(path);

        AssertRefused(path, "while it was being analysed", () => signal.Slice(0, 1).ToArray());
    }

    [Fact]
    public void A_recording_past_the_length_limit_is_refused() => AssertRefused(Sparse(50, seconds: (72 * 3600) + 1, []), "72 hours");

    [Fact]
    public void A_spool_that_outgrows_memory_reads_back_and_is_freed_when_dropped()
    {
        WeakReference source = FillAndCheckSpool();
        GC.Collect();

        Assert.False(source.IsAlive);
    }

    [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.NoInlining)]
    private static WeakReference FillAndCheckSpool()
    {
        int[] values = Waves.Codes(100_000, 1 << 30);
        ByteSource source;
        using (Spool spool = new("input", largestInMemory: 1000))
        {
            foreach (int[] piece in values[..70_000].Chunk(333).Append(values[70_000..]))
            {
                spool.Write(Integers(piece, 4));
            }

            source = spool.Finish();
        }

        Assert.Equal(values, source.Values<int>());
        return new WeakReference(source);
    }

    private string Sparse(int rateHz, int seconds, int[] last)
    {
        uint dataBytes = (uint)(2 * rateHz * seconds);
        string path = Save("long.wav", Riff(Format(1, 1, rateHz, 16), Chunk("data", [], dataBytes)));
        using FileStream file = File.OpenWrite(path);
        file.SetLength(file.Length + dataBytes);
        file.Seek(-2 * last.Length, SeekOrigin.End);
        file.Write(Integers(last, 2));
        return path;
    }
}
