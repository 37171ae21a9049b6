using PcgEdge.Station.Exams;

namespace PcgEdge.Station.Export;

/// <summary>What exports call an exam. File names carry no patient's name, and say so when there was no patient.</summary>
internal static class ExamNames
{
    /// <summary>Such as <c>exam12_3f9a1c2e</c>: with <c>_SITE</c> after it, it is a name that WFDB allows and <c>pcgedge screen</c> reads.</summary>
    public static string Stem(ExamHeading exam) => FormattableString.Invariant($"{(exam.Emulated ? "EMULATED_" : "")}exam{exam.Number}_{exam.Id[..8]}");
}
