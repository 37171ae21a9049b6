using System.Runtime;
using System.Runtime.ExceptionServices;
using PcgEdge.Recordings;

namespace PcgEdge.Cli.Running;

/// <summary>Works through inputs in parallel and hands over the results in order. One bad input does not stop the rest.</summary>
/// <param name="Call">The run that it belongs to.</param>
/// <param name="Jobs">The most inputs worked on at once.</param>
internal sealed record Batch(Invocation Call, int Jobs)
{
    /// <summary>Results that scroll down the screen show the progress themselves, and a bar would break them up.</summary>
    public bool PrintsResults { get; init; }

    /// <inheritdoc cref="Run{TItem, TResult}"/>
    public int Run<TResult>(IReadOnlyList<InputRecord> records, Func<InputRecord, TResult> work, Action<InputRecord, TResult> deliver) =>
        Run(records, record => record.Path, work, deliver);

    /// <param name="items">What to work on.</param>
    /// <param name="describe">Names an item in an error.</param>
    /// <param name="work">Runs on any thread. What it throws is reported as that item's failure, except that a <see cref="CommandException"/> ends the batch.</param>
    /// <param name="deliver">Runs for one item at a time, in the items' order.</param>
    /// <returns>The number of items that failed.</returns>
    public int Run<TItem, TResult>(IReadOnlyList<TItem> items, Func<TItem, string> describe, Func<TItem, TResult> work, Action<TItem, TResult> deliver)
    {
        // A batch does not mind pauses, and collecting in the background would take a core beyond those asked for.
        GCSettings.LatencyMode = GCLatencyMode.Batch;
        int failed = 0;
        if (items.Count < 2 || (PrintsResults && Call.Terminal.OutIsScreen))
        {
            RunAll(_ => { });
        }
        else
        {
            Progress.Show(Call, items.Count, RunAll);
        }

        return failed;

        void RunAll(Action<int> report) => new OrderedWork(items.Count, Jobs, Call.Stop).Run(Attempt, report);

        Action Attempt(int index)
        {
            try
            {
                TResult result = work(items[index]);
                return () => deliver(items[index], result);
            }
            catch (Exception failure) when (failure is not (CommandException or UsageException or PipeClosedException or OperationCanceledException))
            {
                return () =>
                {
                    failed++;
                    Call.Terminal.Error(Failure.Describe(failure, describe(items[index])));
                };
            }
        }
    }

    private sealed class OrderedWork(int count, int jobs, CancellationToken stop)
    {
        // Finished results wait in memory for a slow one before them, so workers may run only so far ahead.
        private readonly Action?[] _waiting = new Action?[4 * jobs];
        private readonly object _gate = new();
        private int _taken;
        private int _delivered;
        private ExceptionDispatchInfo? _fatal;

        /// <summary>Each attempt returns its delivery. The calling thread is one of the workers.</summary>
        public void Run(Func<int, Action> attempt, Action<int> report)
        {
            List<Thread> others = [.. Enumerable.Range(0, Math.Max(0, Math.Min(jobs, count) - 1)).Select(_ => new Thread(() => Work(attempt, report)) { IsBackground = true })];
            others.ForEach(thread => thread.Start());
            Work(attempt, report);
            others.ForEach(thread => thread.Join());
            _fatal?.Throw();
        }

        private void Work(Func<int, Action> attempt, Action<int> report)
        {
            try
            {
                while (Take() is { } index)
                {
                    Finish(index, attempt(index), report);
                }
            }
            catch (Exception failure)
            {
                lock (_gate)
                {
                    _fatal ??= ExceptionDispatchInfo.Capture(failure);
                    Monitor.PulseAll(_gate);
                }
            }
        }

        private int? Take()
        {
            lock (_gate)
            {
                while (_fatal is null && _taken < count && _taken - _delivered >= _waiting.Length)
                {
                    Monitor.Wait(_gate);
                }

                stop.ThrowIfCancellationRequested();
                return _fatal is null && _taken < count ? _taken++ : null;
            }
        }

        private void Finish(int index, Action delivery, Action<int> report)
        {
            lock (_gate)
            {
                _waiting[index % _waiting.Length] = delivery;
                while (_fatal is null && _waiting[_delivered % _waiting.Length] is { } next)
                {
                    _waiting[_delivered % _waiting.Length] = null;
                    next();
                    report(++_delivered);
                }

                Monitor.PulseAll(_gate);
            }
        }
    }
}
