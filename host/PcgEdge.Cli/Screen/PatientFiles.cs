using System.Text.RegularExpressions;
using PcgEdge.Cli.Output;
using PcgEdge.Recordings;

namespace PcgEdge.Cli.Screen;

/// <summary>The recordings of one patient.</summary>
/// <param name="Input">The patient as one input: a name that no other has, and all of their files.</param>
/// <param name="Recordings">Each recording and its site, which is empty when the name gives none.</param>
internal sealed partial record PatientFiles(InputRecord Input, IReadOnlyList<(string Site, InputRecord Record)> Recordings)
{
    /// <summary>Only these count as sites: otherwise Ana_Silva and Ana_Costa would be taken for one child.</summary>
    public static IReadOnlyList<string> Sites { get; } = ["AV", "PV", "TV", "MV", "Phc"];

    /// <summary>Groups by the name before the site. Clinics reuse numbers, so files in different folders are different patients.</summary>
    public static List<PatientFiles> Group(IReadOnlyList<InputRecord> records, Action<string> warn)
    {
        List<PatientFiles> patients = [..
            from record in records
            let named = Split(record, warn)
            let folder = Path.GetDirectoryName(Path.GetFullPath(record.Path))!
            group (named.Site, Record: record) by (folder, named.Patient) into files
            select new PatientFiles(new InputRecord(files.Key.Patient, files.First().Record.Path, [.. files.SelectMany(file => file.Record.Files)]), [.. files])];

        Dictionary<string, string> names = ResultNames.Distinct([.. patients.Select(patient => patient.Input)]);
        foreach (InputRecord input in patients.Select(patient => patient.Input).Where(input => names[input.Path] != input.Name))
        {
            warn($"{input.Path}: a patient in another folder, or in other letter case, is also named {input.Name}, so this one is reported as {names[input.Path]}.");
        }

        return [.. patients.Select(patient => patient with { Input = patient.Input with { Name = names[patient.Input.Path] } })];
    }

    private static (string Patient, string Site) Split(InputRecord record, Action<string> warn)
    {
        Match parts = PatientAndSite().Match(record.Name);
        if (Sites.FirstOrDefault(site => site.Equals(parts.Groups["site"].Value, StringComparison.OrdinalIgnoreCase)) is { } known)
        {
            return (parts.Groups["patient"].Value, known);
        }

        warn($"{record.Path}: the name does not end in a site ({string.Join(", ", Sites.Select(site => "_" + site))}), so all of it is taken as the patient's.");
        return (record.Name, "");
    }

    [GeneratedRegex("^(?<patient>.+)_(?<site>[A-Za-z]+)(_[0-9]+)?$", RegexOptions.Singleline)]
    private static partial Regex PatientAndSite();
}
