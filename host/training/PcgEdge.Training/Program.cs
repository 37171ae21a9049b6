using PcgEdge.Training;

ITrainingStep[] steps = [.. typeof(ITrainingStep).Assembly.GetTypes()
    .Where(type => type.IsClass && type.IsAssignableTo(typeof(ITrainingStep)))
    .Select(type => (ITrainingStep)Activator.CreateInstance(type)!)];

if (steps.FirstOrDefault(step => step.Name == args.FirstOrDefault()) is not { } chosen)
{
    Console.Error.WriteLine("Name a step:" + string.Concat(steps.Select(step => $"\n  {step.Name} {step.Usage}").Order()));
    return 2;
}

chosen.Run(args[1..]);
return 0;
