using PcgEdge.Analysis.Murmur;
using PcgEdge.Analysis.Reports;

namespace PcgEdge.Cli.Screen;

/// <summary>One CSV row for each patient. Later releases may add columns at the end.</summary>
internal static class ScreenTable
{
    public const string Signature = "patient,murmur,probability,loudestSite,timing,reason,sites,sitesToRepeat,advice,model";

    public static void Write(TextWriter writer, IEnumerable<ScreenedPatient> patients)
    {
        writer.Write(Signature + "\n");
        foreach (ScreenedPatient patient in patients)
        {
            MurmurResult result = patient.Result;
            string[] cells =
            [
                patient.Input.Name,
                ScreenWording.Code(result.Finding),
                PlainText.Fixed(result.Probability, 3),
                result.LoudestSite ?? "",
                ScreenWording.Code(result.Timing),
                ScreenWording.Code(result.Reason),
                Joined(patient.Recordings.Select(recording => recording.Site)),
                Joined(result.SitesToRepeat),
                ScreenWording.Advice(patient),
                MurmurScreen.ModelVersion,
            ];
            writer.Write(string.Join(',', cells.Select(PlainText.CsvCell)) + "\n");
        }
    }

    public static string Joined(IEnumerable<string> sites) => string.Join('+', sites.Where(site => site.Length > 0).Distinct());
}
