using PcgEdge.Station.Live;

namespace PcgEdge.Station;

/// <summary>
/// Gives memory back between recordings. Left alone, the collector sizes its budgets by the processor's cache and keeps the
/// large arrays of an analysis for a long time, which doubles what the station needs.
/// </summary>
internal sealed class MemoryTrimmer(Recorder recorder)
{
    private const long SlackBytes = 8 << 20;

    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(250);

    public async Task RunAsync(CancellationToken stop)
    {
        long trimmedBytes = 0;
        while (true)
        {
            await Task.Delay(Period, stop);

            // A full collection pauses every thread, and the Pi's own sampling would miss samples.
            if (recorder.State.Recording is null && GC.GetTotalMemory(forceFullCollection: false) > trimmedBytes + SlackBytes)
            {
                GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
                trimmedBytes = GC.GetTotalMemory(forceFullCollection: false);
            }
        }
    }
}
