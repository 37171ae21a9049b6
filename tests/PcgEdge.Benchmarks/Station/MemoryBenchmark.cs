using System.Diagnostics;
using System.Globalization;
using PcgEdge.Devices;
using PcgEdge.Emulator;
using PcgEdge.Station;
using PcgEdge.Station.Exams;
using PcgEdge.Station.Storage;
using PcgEdge.Station.Tests.Support;
using PcgEdge.Station.Web;

namespace PcgEdge.Benchmarks.Station;

internal sealed class MemoryBenchmark : IBenchmark
{
    private const int HourMs = 3_600_000;
    private const int BetweenExamsMs = 600_000;

    public string Name => "station-memory";

    public string Usage => "[HOURS]: 8 simulated hours with a live stream open and an exam, its sound and its exports every 10 minutes; the client's memory is counted too";

    public void Run(string[] args) => RunAsync(int.Parse(args.FirstOrDefault("8"), CultureInfo.InvariantCulture)).GetAwaiter().GetResult();

    private static async Task RunAsync(int hours)
    {
        using Scratch scratch = new();
        EmulatorSource source = new(Sources.Simulated()) { Speed = double.PositiveInfinity };
        await using StationHost host = await StationHost.StartAsync(new DataFolder(scratch.Path), new WebSettings("http://127.0.0.1:0"), source, emulated: true, Console.Error.WriteLine);
        _ = host.RunAsync(CancellationToken.None);
        using StationClient client = new(host.Server.Urls[0]);
        using Stream live = await client.Http.GetStreamAsync("/api/live");
        _ = live.CopyToAsync(Stream.Null);
        long nowMs = 0;
        host.Clinic.Stethoscope.Listen(item => Volatile.Write(ref nowMs, item is SamplesEvent samples ? samples.StartMs : nowMs));
        await client.ConnectedAsync();

        for (long dueMs = BetweenExamsMs; dueMs <= (long)hours * HourMs; dueMs += BetweenExamsMs)
        {
            Exam exam = await Scratch.ExamineAsync(client);
            string take = exam.Takes().First().Id;
            foreach (string path in (string[])[$"recordings/{take}/trace", $"recordings/{take}/audio.wav", $"exams/{exam.Heading.Id}/export/fhir", $"exams/{exam.Heading.Id}/export/wav", "exams"])
            {
                await using Stream body = await client.Http.GetStreamAsync("/api/" + path);
                await body.CopyToAsync(Stream.Null);
            }

            await StationClient.UntilAsync(() => Volatile.Read(ref nowMs) >= dueMs);
            if (dueMs % HourMs == 0)
            {
                using Process self = Process.GetCurrentProcess();
                Console.WriteLine(
                    $"hour {Volatile.Read(ref nowMs) / (double)HourMs:0.0}: {exam.Heading.Number} exams, resident {self.WorkingSet64 / 1e6:0} MB, peak {self.PeakWorkingSet64 / 1e6:0} MB, " +
                    $"heap after the last collection {GC.GetGCMemoryInfo().HeapSizeBytes / 1e6:0.0} MB");
            }
        }
    }
}
