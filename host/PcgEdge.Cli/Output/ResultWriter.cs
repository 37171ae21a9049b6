using System.Globalization;
using PcgEdge.Analysis.Reports;
using PcgEdge.Cli.Options;
using PcgEdge.Cli.Running;
using PcgEdge.Recordings;

namespace PcgEdge.Cli.Output;

/// <summary>Sends results to a folder, or to standard output when there is none, and their warnings to standard error.</summary>
internal sealed class ResultWriter<T>(Invocation call, OutputFormat<T> format, string? folder, Func<T, IReadOnlyList<string>> warningsOf)
{
    public int WriteAll(InputOptions inputs, Func<InputRecord, T> analyse)
    {
        InputSet found = inputs.Find(call);

        // The shape follows the call, so that a script gets the same one however many files a folder holds.
        bool alone = inputs.Paths(call) is [string only] && !Directory.Exists(only);
        int failed = found.Records.Count == 0 ? 0 : Write(found.Records, alone, inputs.Batch(call), analyse);
        return failed + found.Problems.Count == 0 ? ExitCode.Success : ExitCode.Failure;
    }

    public int WriteOne(string name, T result) =>
        Write([new InputRecord(name, name, [])], alone: true, new Batch(call, 1), _ => result) == 0 ? ExitCode.Success : ExitCode.Failure;

    private int Write(IReadOnlyList<InputRecord> records, bool alone, Batch batch, Func<InputRecord, T> analyse) =>
        folder is null ? Print(records, alone, batch, analyse) : Save(records, folder, batch, analyse);

    private int Save(IReadOnlyList<InputRecord> records, string into, Batch batch, Func<InputRecord, T> analyse)
    {
        AtomicFile.PrepareFolder(into);
        Dictionary<string, string> paths = new ResultNames(into, format.Extension, format.Signature, records).Assign(call.Terminal.Warn);
        int failed = batch.Run(
            records,
            record =>
            {
                T result = analyse(record);
                AtomicFile.WriteText(paths[record.Path], writer => format.Write(writer, result), call.Stop);
                return warningsOf(result);
            },
            Warn);

        int written = records.Count - failed;
        call.Terminal.Note(records.Count == 1 && written == 1 ? $"Wrote {paths[records[0].Path]}" : $"Wrote {written} of {records.Count} results to {into}");
        return failed;
    }

    private int Print(IReadOnlyList<InputRecord> records, bool alone, Batch batch, Func<InputRecord, T> analyse)
    {
        Joining? joining = alone ? null : format.Joining;
        if (joining is null && records.Count > 1)
        {
            throw new UsageException($"{records.Count} results in the {format.Name} format cannot share standard output. Add --out DIR.");
        }

        Dictionary<string, string> names = ResultNames.Distinct(records);
        int printed = 0;
        call.Terminal.Out.Write(joining?.Before);
        int failed = (batch with { PrintsResults = true }).Run(
            records,
            record =>
            {
                T result = analyse(record);
                StringWriter text = new(CultureInfo.InvariantCulture) { NewLine = "\n" };
                if (joining is null)
                {
                    format.Write(text, result);
                }
                else
                {
                    format.WriteJoined(text, result, names[record.Path]);
                }

                return (Text: text.GetStringBuilder(), Warnings: warningsOf(result));
            },
            (record, done) =>
            {
                call.Terminal.Out.Write(printed++ == 0 ? null : joining?.Between);
                call.Terminal.Out.Write(done.Text);
                Warn(record, done.Warnings);
            });
        call.Terminal.Out.Write(joining?.After);
        return failed;
    }

    private void Warn(InputRecord record, IReadOnlyList<string> warnings)
    {
        foreach (string warning in warnings)
        {
            call.Terminal.Warn($"{record.Path}: {warning}");
        }
    }
}
