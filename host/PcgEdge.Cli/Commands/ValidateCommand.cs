using System.CommandLine;
using PcgEdge.Analysis.Reports;
using PcgEdge.Analysis.Validation;
using PcgEdge.Cli.Options;
using PcgEdge.Cli.Running;

namespace PcgEdge.Cli.Commands;

internal static class ValidateCommand
{
    public static Command Create()
    {
        ToolCommand command = new("validate", "Run the device method, and give each of its sounds the host's verdict.");
        SettingOptions settings = new(command, () => [("validate", new ValidatedDevice().Settings)]);
        ReportOptions reports = new(command);
        InputOptions inputs = new(command);
        command.Example("validate chest.wav", "How many sounds are confirmed, corrected, unverified and rejected");
        command.Example("validate chest.wav --format html --out plots", "A plot of the RTS curve and the verdicts");
        command.Example("validate recordings --set second-opinion=off --format json --out results", "Every verdict and its reason, from RTS and the rules alone");
        command.OnRun(call =>
        {
            ValidatedDevice device = settings.Apply(call, given => new ValidatedDevice(given));
            return reports.WriteAll(call, inputs, recording => new Report(recording, device.Segment(recording)));
        });
        return command;
    }
}
