using System.CommandLine;
using PcgEdge.Analysis;
using PcgEdge.Analysis.Murmur;
using PcgEdge.Cli.Options;
using PcgEdge.Cli.Output;
using PcgEdge.Cli.Running;
using PcgEdge.Cli.Screen;
using PcgEdge.Recordings;

namespace PcgEdge.Cli.Commands;

internal static class ScreenCommand
{
    public static Command Create()
    {
        ToolCommand command = new("screen", "Listen for a murmur: present, absent or unknown for each patient, as CSV.");
        Option<string?> table = Flag.Text("--out", "FILE", "Write the CSV to FILE, not to standard output.");
        Option<string?> plots = Flag.Text("--plots", "DIR", "Also write DIR/PATIENT.html, with the average beat at each site.");
        command.Add(table);
        command.Add(plots);
        InputOptions inputs = new(command, name: "DIR", description: "A folder of recordings named PATIENT_SITE or PATIENT_SITE_n, or the recordings themselves.");
        command.Example("screen recordings --out murmurs.csv", "One row for each patient in a folder");
        command.Example("screen 17_AV.wav 17_MV.wav --plots plots", "One patient, with a page that shows why");
        command.HelpSections.Add(() => $"Sites:\n  {string.Join(", ", PatientFiles.Sites)}: aortic, pulmonary, tricuspid, mitral and any other. Any of them will do, but four are best.");
        command.HelpSections.Add(() => $"{ScreenWording.AbsentCaveat}\n{Segmentation.Disclaimer}");
        command.OnRun(call => Run(call, inputs, call.Get(table), call.Get(plots)));
        return command;
    }

    private static int Run(Invocation call, InputOptions inputs, string? tablePath, string? plotFolder)
    {
        InputSet found = inputs.Find(call);
        if (found.Records.Count == 0)
        {
            return ExitCode.Failure;
        }

        if (tablePath is not null)
        {
            PrepareTable(tablePath, found.Records);
        }

        if (plotFolder is not null)
        {
            AtomicFile.PrepareFolder(plotFolder);
        }

        List<PatientFiles> files = PatientFiles.Group(found.Records, call.Terminal.Warn);
        Dictionary<string, SiteEvidence> evidence = Examine(call, inputs, found.Records);
        ScreenedPatient[] patients = [.. files.Select(patient => ScreenedPatient.From(patient, evidence))];
        if (tablePath is null)
        {
            ScreenTable.Write(call.Terminal.Out, patients);
        }
        else
        {
            AtomicFile.WriteText(tablePath, writer => ScreenTable.Write(writer, patients), call.Stop);
        }

        int unwritten = plotFolder is null ? 0 : WritePages(call, inputs, plotFolder, patients);
        call.Terminal.Note(ScreenWording.Tally(patients) + (tablePath is null ? "" : $" Wrote {tablePath}"));
        call.Terminal.Note($"{ScreenWording.AbsentCaveat} {Segmentation.Disclaimer}");
        return found.Problems.Count + unwritten == 0 && evidence.Count == found.Records.Count ? ExitCode.Success : ExitCode.Failure;
    }

    private static void PrepareTable(string path, IReadOnlyList<InputRecord> records)
    {
        if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            throw new UsageException($"--out takes the name of a file, but {path} is a folder.");
        }

        new InputGuard(records).Demand(path, ScreenTable.Signature);
        AtomicFile.PrepareFolder(Path.GetDirectoryName(Path.GetFullPath(path))!);
    }

    /// <summary>The evidence of each recording that could be read, by path.</summary>
    private static Dictionary<string, SiteEvidence> Examine(Invocation call, InputOptions inputs, IReadOnlyList<InputRecord> records)
    {
        ISegmenter segmenter = Methods.Create();
        ReadOptions reading = inputs.Reading(call);
        Dictionary<string, SiteEvidence> evidence = [];
        inputs.Batch(call).Run(
            records,
            record =>
            {
                Recording recording = RecordingReader.Read(record.Path, reading);
                return (Evidence: MurmurScreen.Examine(recording, segmenter.Segment(recording)), recording.Warnings);
            },
            (record, done) =>
            {
                evidence[record.Path] = done.Evidence;
                foreach (string warning in done.Evidence.Problem is null ? done.Warnings : done.Warnings.Append(ScreenWording.Advice(done.Evidence)))
                {
                    call.Terminal.Warn($"{record.Path}: {warning}");
                }
            });
        return evidence;
    }

    private static int WritePages(Invocation call, InputOptions inputs, string folder, ScreenedPatient[] patients)
    {
        Dictionary<string, string> paths = new ResultNames(folder, "html", ScreenPage.Signature, [.. patients.Select(patient => patient.Input)]).Assign(call.Terminal.Warn);
        return inputs.Batch(call).Run(
            patients,
            patient => patient.Input.Name,
            patient =>
            {
                AtomicFile.WriteText(paths[patient.Input.Path], writer => ScreenPage.Write(writer, patient), call.Stop);
                return true;
            },
            (_, _) => { });
    }
}
