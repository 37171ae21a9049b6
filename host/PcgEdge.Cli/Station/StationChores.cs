using System.Text;
using PcgEdge.Analysis.Reports;
using PcgEdge.Cli.Output;
using PcgEdge.Cli.Running;
using PcgEdge.Station;
using PcgEdge.Station.Exams;
using PcgEdge.Station.Export;
using PcgEdge.Station.Storage;
using PcgEdge.Station.Web;

namespace PcgEdge.Cli.Station;

/// <summary>The commands that work on a station's folder, whether or not the station is running.</summary>
internal static class StationChores
{
    public static Exception ForUser(SetupException problem) => problem.WrongCall ? new UsageException(problem.Message) : new CommandException(problem.Message, problem);

    public static int Backup(Invocation call, string? data, string target) => On(data, folder =>
    {
        (string path, long exams) = PcgEdge.Station.Storage.Backup.Write(folder, target);
        call.Terminal.Out.WriteLine($"Wrote and checked {PlainText.OneLine(path)}. Exams: {exams}. It holds patients' details and is not encrypted.");
    });

    public static int Restore(Invocation call, string? data, string file) => On(data, folder =>
    {
        RestoreOutcome outcome = PcgEdge.Station.Storage.Restore.From(file, folder);
        if (outcome.SetAside is not null)
        {
            call.Terminal.Warn($"The station's database was damaged, and is now {outcome.SetAside}.");
        }

        if (outcome.Renumbered > 0)
        {
            call.Terminal.Warn($"Exams that got a new number, as theirs was in use here: {outcome.Renumbered}. The id on their reports is unchanged.");
        }

        call.Terminal.Out.WriteLine($"Exams added: {outcome.Added}, brought up to date: {outcome.Updated}, already here: {outcome.Unchanged}.");
    });

    public static int SetPassphrase(Invocation call, string? data) => On(data, folder =>
    {
        string text = Console.IsInputRedirected ? ReadPiped() : AskUnseen(call, "New passphrase:");
        if (!Console.IsInputRedirected && AskUnseen(call, "The same again:") != text)
        {
            throw new CommandException("The two differ, so nothing was changed.");
        }

        Passphrase.Set(folder, text);
        call.Terminal.Out.WriteLine($"The passphrase of {PlainText.OneLine(folder.Root)} is set, and everyone is signed out.");
    });

    public static int Export(Invocation call, string? data, string format, string? target, int? number) => On(data, folder =>
    {
        if (target is null && format != "csv")
        {
            throw new UsageException($"--format {format} writes files, so it needs --out DIR.");
        }

        folder.RequireDatabase();
        using Database database = new(folder);
        ExamBook book = new(database);
        IEnumerable<Exam> exams = number is null ? book.All() : [book.FindNumber(number.Value) ?? throw new CommandException($"There is no exam {number}.")];
        if (format == "csv")
        {
            using StreamWriter? file = target is null ? null : new(NewFile(target, "exams.csv"));
            foreach (string line in ExamCsv.Lines(exams))
            {
                (file ?? call.Terminal.Out).Write(line);
            }

            return;
        }

        int written = 0;
        foreach (Exam exam in exams.Where(exam => exam.Takes().Any()))
        {
            call.Stop.ThrowIfCancellationRequested();
            ExamExport.Write(book, exam, format, name => NewFile(target!, name));
            written++;
        }

        call.Terminal.Note($"Exams written to {target}: {written}.");
    });

    private static int On(string? data, Action<DataFolder> chore)
    {
        try
        {
            chore(new DataFolder(data ?? StationFlags.DefaultData));
            return ExitCode.Success;
        }
        catch (SetupException problem)
        {
            throw ForUser(problem);
        }
        catch (RefusedException refused)
        {
            throw new CommandException(refused.Message, refused);
        }
    }

    // Someone may have corrected the labels of an earlier export by hand.
    private static FileStream NewFile(string folder, string name)
    {
        AtomicFile.PrepareFolder(folder);
        string path = Path.Combine(folder, name);
        return File.Exists(path) ? throw new CommandException($"{path} exists, and an export overwrites nothing. Choose another folder with --out.") : DataFolder.CreatePrivateFile(path);
    }

    // UTF-8 whatever the locale, as that is what a browser will send.
    private static string ReadPiped()
    {
        using StreamReader input = new(Console.OpenStandardInput(), Encoding.UTF8);
        return input.ReadLine() ?? "";
    }

    private static string AskUnseen(Invocation call, string question)
    {
        call.Terminal.Note(question);
        StringBuilder typed = new();
        for (ConsoleKeyInfo key; (key = Console.ReadKey(intercept: true)).Key != ConsoleKey.Enter;)
        {
            if (key.Key == ConsoleKey.Backspace)
            {
                typed.Length = Math.Max(0, typed.Length - 1);
            }
            else if (!char.IsControl(key.KeyChar))
            {
                typed.Append(key.KeyChar);
            }
        }

        return typed.ToString();
    }
}
