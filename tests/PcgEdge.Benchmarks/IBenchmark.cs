namespace PcgEdge.Benchmarks;

/// <summary>A benchmark that the program offers under its name.</summary>
internal interface IBenchmark
{
    string Name { get; }

    /// <summary>The arguments and what the benchmark does, on one line.</summary>
    string Usage { get; }

    void Run(string[] args);
}
