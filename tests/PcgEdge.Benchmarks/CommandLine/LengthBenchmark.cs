using System.Globalization;
using PcgEdge.Analysis;
using PcgEdge.Analysis.Scoring;
using PcgEdge.Emulator.Patients;
using PcgEdge.Recordings;

namespace PcgEdge.Benchmarks.CommandLine;

/// <summary>Time and peak memory as a recording grows. Each result is scored too, as a quick wrong answer would prove nothing.</summary>
internal sealed class LengthBenchmark : IBenchmark
{
    public string Name => "length";

    public string Usage => "[MINUTES...] [METHOD...]  time and peak memory of `segment` on a simulated patient; 1, 10 and 1440 minutes and every method unless told; needs sox";

    public void Run(string[] args)
    {
        int[] lengths = [.. args.Where(arg => arg.All(char.IsAsciiDigit)).Select(arg => int.Parse(arg, CultureInfo.InvariantCulture))];
        string[] methods = [.. args.Where(arg => !arg.All(char.IsAsciiDigit))];
        SimulatedRecording minute = new SimulatedPatient { Ecg = PatientEcg.None }.Record(60, pcgRateHz: 2000);
        DirectoryInfo folder = Directory.CreateTempSubdirectory("pcgedge-length-");
        try
        {
            string first = Path.Combine(folder.FullName, "minute.wav"), input = Path.Combine(folder.FullName, "long.wav"), results = Path.Combine(folder.FullName, "results");
            using (FileStream stream = File.Create(first))
            {
                WavWriter.Write(stream, [minute.Recording.Pcg]);
            }

            Console.WriteLine("| Minutes | Method | Wall, s | CPU, s | Times real time | Peak memory, MB | F1 |\n|--:|---|--:|--:|--:|--:|--:|");
            foreach (int minutes in lengths.Length > 0 ? lengths : [1, 10, 1440])
            {
                MeasuredRun.Of("sox", first, input, "repeat", $"{minutes - 1}");
                StateInterval[] labels = [.. Enumerable.Range(0, minutes).SelectMany(i => minute.Labels.Select(row => new StateInterval(60 * i + row.StartS, 60 * i + row.EndS, row.State)))];
                foreach (string method in methods.Length > 0 ? methods : Methods.Names)
                {
                    MeasuredRun run = MeasuredRun.OfTool("segment", input, "--method", method, "--out", results);
                    double f1 = Scorer.Score(labels, LabelFile.ReadStates(Path.Combine(results, "long.tsv"))).Sounds.F1;
                    Console.WriteLine($"| {minutes} | {method} | {run.WallS:F1} | {run.CpuS:F1} | {60 * minutes / run.CpuS:F0} | {run.PeakMb:F0} | {f1:F1} |");
                }
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
