using System.CommandLine;
using PcgEdge.Analysis;
using PcgEdge.Analysis.Reports;
using PcgEdge.Cli.Options;
using PcgEdge.Cli.Running;

namespace PcgEdge.Cli.Commands;

internal static class SegmentCommand
{
    public static Command Create()
    {
        ToolCommand command = new("segment", "Find S1, systole, S2 and diastole in recordings.");
        MethodOptions method = new(command);
        ReportOptions reports = new(command);
        InputOptions inputs = new(command);
        command.Example("segment chest.wav", "Heart rate, quality and timings, for a person to read");
        command.Example("segment recordings --out results", "A label file for every recording in a folder");
        command.Example("segment both.wav --ecg-channel 2 --format html --out plots", "A plot, using the ECG in the second channel");
        command.Example("segment logger.csv --rate 1000 --method device --format json", "What the device would report, from a text file");
        command.OnRun(call =>
        {
            ISegmenter segmenter = method.Create(call);
            return reports.WriteAll(call, inputs, recording => new Report(recording, segmenter.Segment(recording)));
        });
        return command;
    }
}
