using System.CommandLine;
using PcgEdge.Cli.Commands;

RootCommand root = new("Finds the heart sounds in a phonocardiogram.")
{
    DemoCommand.Create(), SegmentCommand.Create(), RPeaksCommand.Create(), ValidateCommand.Create(), EmulateCommand.Create(),
    EvaluateCommand.Create(), TrainCommand.Create(), ScreenCommand.Create(), StationCommand.Create(),
};
return await root.Parse(args).InvokeAsync();
