using PcgEdge.Station.Exams;

namespace PcgEdge.Station.Export;

/// <summary>The forms in which one exam can leave the station.</summary>
internal static class ExamExport
{
    public const string Fhir = "fhir";

    public static IReadOnlyList<string> Formats { get; } = ["wav", "wfdb", Fhir];

    /// <param name="exams">Where the samples are.</param>
    /// <param name="exam">The exam.</param>
    /// <param name="format">One of <see cref="Formats"/>.</param>
    /// <param name="create">Opens a file by its name; each is closed before the next is asked for.</param>
    public static void Write(ExamBook exams, Exam exam, string format, Func<string, Stream> create)
    {
        if (format == Fhir)
        {
            using Stream file = create(FhirName(exam));
            FhirBundle.Write(exams, exam, file);
        }
        else
        {
            SignalFiles.Write(exams, exam, wfdb: format == "wfdb", create);
        }
    }

    public static string FhirName(Exam exam) => ExamNames.Stem(exam.Heading) + ".fhir.json";
}
