using System.CommandLine;
using PcgEdge.Analysis;
using PcgEdge.Cli.Options;
using PcgEdge.Cli.Running;
using PcgEdge.Cli.Station;

namespace PcgEdge.Cli.Commands;

/// <summary>Only declares the command. What runs it is in other classes, so that no other command loads ASP.NET, SQLite or FHIR.</summary>
internal static class StationCommand
{
    public static Command Create()
    {
        Option<string?> data = Flag.Text("--data", "DIR", $"The folder that holds the exams. The default is {StationFlags.DefaultData}.");
        data.Recursive = true;
        ToolCommand command = new("station", "Run the clinic station: a page that leads from stethoscope to report, offline.")
        {
            data, Backup(data), Restore(data), Passphrase(data), Export(data),
        };
        StationFlags flags = new(command);
        command.Example("station", "Practise on the emulator, at " + StationFlags.DefaultUrls);
        command.Example("station --patient chest.wav", "The same, with a recording as the emulator's patient");
        command.Example("station --source serial:/dev/ttyUSB0 --urls http://0.0.0.0:5080", "A real stethoscope, for phones on the network; set a passphrase first");
        command.Example("station --source mcp3208 --panel --language pt", "The Pi alone, with its button and display");
        command.HelpSections.Add(() => Segmentation.Disclaimer);
        command.OnRunAsync(call => StationServer.RunAsync(call, call.Get(data), flags));
        return command;
    }

    private static ToolCommand Backup(Option<string?> data)
    {
        Argument<string> target = Flag.Paths<string>("TARGET", ArgumentArity.ExactlyOne, "A new file, or a folder in which the next free name is taken.");
        ToolCommand command = new("backup", "Copy every exam to one file. Safe while the station runs.") { target };
        command.Example("station backup /media/usb", "Write pcgedge-backup-0001.db, or the next number, to a USB stick");
        command.OnRunAsync(call => Task.FromResult(StationChores.Backup(call, call.Get(data), call.Get(target)!)));
        return command;
    }

    private static ToolCommand Restore(Option<string?> data)
    {
        Argument<string> file = Flag.Paths<string>("FILE", ArgumentArity.ExactlyOne, "A backup.");
        ToolCommand command = new("restore", "Bring back the exams of a backup. It removes nothing, and is safe while the station runs.") { file };
        command.Example("station restore /media/usb/pcgedge-backup-0001.db", "Add every exam that this station lacks");
        command.OnRunAsync(call => Task.FromResult(StationChores.Restore(call, call.Get(data), call.Get(file)!)));
        return command;
    }

    private static ToolCommand Passphrase(Option<string?> data)
    {
        ToolCommand command = new("passphrase", "Set the passphrase, from the keyboard or standard input. Everyone is signed out.");
        command.Example("station passphrase", "Ask twice for the new passphrase");
        command.OnRun(call => StationChores.SetPassphrase(call, call.Get(data)));
        return command;
    }

    private static ToolCommand Export(Option<string?> data)
    {
        Option<string?> format = Flag.Choice("--format", ["csv", "wav", "wfdb", "fhir"], "A table of exams (the default), recordings with labels, or FHIR R4 bundles.");
        Option<string?> folder = Flag.Text("--out", "DIR", "Where to write; no file there is overwritten. Without it the table goes to standard output.");
        Option<int?> exam = Flag.Whole("--exam", "N", 1, int.MaxValue, "The number of one exam. The default is all of them.");
        ToolCommand command = new("export", "Write exams for other programs. Safe while the station runs.") { format, folder, exam };
        command.Example("station export", "A CSV row for every exam");
        command.Example("station export --format wav --out recordings", "Every recording, with its labels");
        command.Example("station export --format fhir --exam 12 --out referrals", "One exam for a health system");
        command.OnRun(call => StationChores.Export(call, call.Get(data), call.Get(format) ?? "csv", call.Get(folder), call.Get(exam)));
        return command;
    }
}
