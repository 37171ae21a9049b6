using PcgEdge.Benchmarks;

IBenchmark[] benchmarks = [.. typeof(IBenchmark).Assembly.GetTypes()
    .Where(type => type.IsClass && type.IsAssignableTo(typeof(IBenchmark)))
    .Select(type => (IBenchmark)Activator.CreateInstance(type)!)];

if (benchmarks.FirstOrDefault(benchmark => benchmark.Name == args.FirstOrDefault()) is not { } chosen)
{
    Console.Error.WriteLine("Name a benchmark:" + string.Concat(benchmarks.Select(benchmark => $"\n  {benchmark.Name} {benchmark.Usage}").Order()));
    return 2;
}

chosen.Run(args[1..]);
return 0;
