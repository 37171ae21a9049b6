using PcgEdge.Station.Exams;
using PcgEdge.Station.Tests.Support;
using PcgEdge.Station.Web;

namespace PcgEdge.Benchmarks.Station;

/// <summary>What the station's benchmarks share: a data folder that is deleted afterwards, and a few steps.</summary>
/// <param name="parent">Where to make it, such as on an SD card; the temporary folder when null.</param>
internal sealed class Scratch(string? parent = null) : IDisposable
{
    public string Path { get; } = Directory.CreateDirectory(System.IO.Path.Combine(parent ?? System.IO.Path.GetTempPath(), $"pcgedge-benchmark-{Guid.NewGuid():N}")).FullName;

    public static string Spread(IEnumerable<double> values, string unit)
    {
        double[] sorted = [.. values.Order()];
        return $"median {sorted[sorted.Length / 2]:0.##}, 99th percentile {sorted[(int)(0.99 * (sorted.Length - 1) + 0.5)]:0.##}, worst {sorted[^1]:0.##} {unit} (n = {sorted.Length})";
    }

    /// <summary>Records one site until the station stops by itself.</summary>
    public static async Task<LiveState> RecordAsync(StationClient client, string examId, string site)
    {
        string id = (await client.RecordAsync(examId, site)).Id;
        await foreach (var item in client.LiveAsync())
        {
            if (item.EventType == "state" && PcgEdge.Station.Json.Read<LiveState>(item.Data) is var state && state.Last?.Id == id)
            {
                return state;
            }
        }

        throw new InvalidOperationException("The live stream ended.");
    }

    public static async Task<Exam> ExamineAsync(StationClient client)
    {
        string id = await client.NewExamAsync("Benchmark");
        foreach (string site in ChestSites.All)
        {
            await RecordAsync(client, id, site);
        }

        return await client.FinishAsync(id);
    }

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
