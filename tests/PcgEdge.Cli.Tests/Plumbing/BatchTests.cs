using System.IO.Pipes;
using PcgEdge.Cli.Output;
using PcgEdge.Cli.Running;
using PcgEdge.Recordings;

namespace PcgEdge.Cli.Tests.Plumbing;

public sealed class BatchTests : IDisposable
{
    private static readonly int[] Items = [.. Enumerable.Range(0, 200)];

    private readonly StringWriter _error = new() { NewLine = "\n" };

    [Fact]
    public void Results_come_in_order_although_later_ones_finish_first()
    {
        using ManualResetEventSlim laterOneDone = new();
        List<int> delivered = [];
        int Work(int item)
        {
            Assert.True(item != 0 || laterOneDone.Wait(TimeSpan.FromMinutes(1)));
            if (item == 5)
            {
                laterOneDone.Set();
            }

            return item;
        }

        Assert.Equal(0, Batch(4).Run(Items, Name, Work, (_, result) => delivered.Add(result)));
        Assert.Equal(Items, delivered);
    }

    [Fact]
    public void One_job_stays_on_the_calling_thread()
    {
        HashSet<int> threads = [];
        Batch(1).Run(Items, Name, _ => Environment.CurrentManagedThreadId, (_, thread) => threads.Add(thread));

        Assert.Equal([Environment.CurrentManagedThreadId], threads);
    }

    [Fact]
    public void A_failing_item_gets_one_line_and_the_rest_go_on()
    {
        int delivered = 0;
        int failed = Batch(3).Run(Items, Name, item => item == 3 ? throw new InputException("a.wav", "It is odd.") : 1 / (item - 7), (_, _) => delivered++);

        Assert.Equal((2, 198), (failed, delivered));
        Assert.Matches(@"error: a\.wav: It is odd\.\n(.* done\n)?error: item 7: a fault in PcgEdge itself.*DivideByZeroException.*\n", _error.ToString());
        Assert.DoesNotContain("   at ", _error.ToString());
    }

    [Fact]
    public void A_full_disk_ends_the_batch_and_leaves_the_old_file()
    {
        using TempFolder folder = new();
        File.WriteAllText(folder.File("x.tsv"), "old");
        int tried = 0;
        bool Work(int item)
        {
            Interlocked.Increment(ref tried);
            AtomicFile.Write(folder.File("x.tsv"), _ => throw new IOException("No space left on device", 28), default);
            return true;
        }

        CommandException full = Assert.Throws<CommandException>(() => Batch(2).Run(Items, Name, Work, (_, _) => { }));

        Assert.EndsWith("x.tsv cannot be written: the disk is full.", full.Message);
        Assert.InRange(tried, 1, 2);
        Assert.Equal(["x.tsv"], Inputs.NamesIn(folder.Path));
        Assert.Equal("old", File.ReadAllText(folder.File("x.tsv")));
    }

    [Fact]
    public void Stopping_leaves_whole_results_and_no_draft()
    {
        using TempFolder folder = new();
        using CancellationTokenSource stop = new();
        bool Work(int item)
        {
            AtomicFile.WriteText(folder.File($"{item}.txt"), _ => (item == 2 ? stop : null)?.Cancel(), stop.Token);
            return true;
        }

        Assert.ThrowsAny<OperationCanceledException>(() => Batch(1, stop.Token).Run(Items, Name, Work, (_, _) => { }));
        Assert.Equal(["0.txt", "1.txt"], Inputs.NamesIn(folder.Path));
    }

    [FactNeeding("/dev/full")]
    public void A_device_is_written_to_and_not_replaced()
    {
        using AnonymousPipeServerStream pipe = new(PipeDirection.In);
        AtomicFile.WriteText($"/dev/fd/{pipe.GetClientHandleAsString()}", writer => writer.WriteLine("result"), default);
        pipe.DisposeLocalCopyOfClientHandle();
        using StreamReader reader = new(pipe);

        Assert.Equal("result", reader.ReadLine());
    }

    public void Dispose() => _error.Dispose();

    private static string Name(int item) => $"item {item}";

    private Batch Batch(int jobs, CancellationToken stop = default) => new(new Invocation(App.Root().Parse(""), new Terminal(TextWriter.Null, _error), stop), jobs);
}
