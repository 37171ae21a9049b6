using System.Diagnostics;
using PcgEdge.Recordings;
using static System.FormattableString;

namespace PcgEdge.Benchmarks;

/// <summary>The cost of reading alone: run it once for each length, as the peak memory is the whole process's.</summary>
internal sealed class ReadingBenchmark : IBenchmark
{
    public string Name => "reading";

    public string Usage => "INPUT...   reads each recording and resamples it to 1 kHz; prints the CPU time and peak memory";

    public void Run(string[] args)
    {
        TimeSpan before = Environment.CpuUsage.TotalTime;
        float[] block = new float[8192];
        double totalS = 0;
        IReadOnlyList<InputRecord> records = InputFinder.Find(args).Records;
        foreach (InputRecord record in records)
        {
            Signal signal = RecordingReader.Read(record.Path).Pcg.Resample(1000);
            for (long start = 0; start < signal.Length; start += block.Length)
            {
                signal.Read(start, block.AsSpan(0, (int)Math.Min(block.Length, signal.Length - start)));
            }

            totalS += signal.DurationS;
        }

        double cpuS = (Environment.CpuUsage.TotalTime - before).TotalSeconds;
        using Process process = Process.GetCurrentProcess();
        Console.WriteLine(Invariant($"{records.Count} recording(s), {totalS:F0} s of signal: {cpuS:F2} s of CPU, peak memory {process.PeakWorkingSet64 >> 20} MB"));
    }
}
