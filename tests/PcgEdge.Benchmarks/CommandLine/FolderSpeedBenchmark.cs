namespace PcgEdge.Benchmarks.CommandLine;

/// <summary>A whole folder on one core, beside sox resampling the same files, which takes the machine out of the figure.</summary>
internal sealed class FolderSpeedBenchmark : IBenchmark
{
    private const int Rounds = 3;

    public string Name => "folder-speed";

    public string Usage => "DIR [METHOD...]  times `segment DIR --jobs 1` against `sox DIR/*.wav -n rate 1000`; device and neural unless told";

    public void Run(string[] args)
    {
        string folder = args.FirstOrDefault() ?? throw new ArgumentException(Usage);
        string[] methods = args.Length > 1 ? args[1..] : ["device", "neural"];
        string[] files = [.. Directory.GetFiles(folder, "*.wav").Order()];
        List<(string Name, MeasuredRun Run)> runs = [];

        // The programs take turns, so that a slow spell of the machine falls on all of them.
        for (int round = 0; round < Rounds; round++)
        {
            runs.Add(("sox", MeasuredRun.Of("sox", [.. files, "-n", "rate", "1000"])));
            foreach (string method in methods)
            {
                DirectoryInfo results = Directory.CreateTempSubdirectory("pcgedge-speed-");
                runs.Add((method, MeasuredRun.OfTool("segment", folder, "--method", method, "--jobs", "1", "--out", results.FullName)));
                results.Delete(recursive: true);
            }
        }

        var medians = runs.GroupBy(run => run.Name, run => run.Run)
            .Select(same => (same.Key, WallS: Median(same, run => run.WallS), CpuS: Median(same, run => run.CpuS), PeakMb: same.Max(run => run.PeakMb))).ToList();
        Console.WriteLine($"{files.Length} files, median of {Rounds} runs\n\n| Program | Wall, s | Times sox | CPU, s | Times sox | Peak memory, MB |\n|---|--:|--:|--:|--:|--:|");
        foreach ((string name, double wallS, double cpuS, double peakMb) in medians)
        {
            Console.WriteLine($"| {name} | {wallS:F2} | {wallS / medians[0].WallS:F1} | {cpuS:F2} | {cpuS / medians[0].CpuS:F1} | {peakMb:F0} |");
        }
    }

    private static double Median(IEnumerable<MeasuredRun> runs, Func<MeasuredRun, double> value) => runs.Select(value).Order().ElementAt(Rounds / 2);
}
