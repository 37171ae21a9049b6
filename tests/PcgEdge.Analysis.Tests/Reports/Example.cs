using System.Globalization;
using PcgEdge.Analysis.Reports;
using PcgEdge.Analysis.Validation;
using PcgEdge.Emulator.Patients;

namespace PcgEdge.Analysis.Tests.Reports;

/// <summary>A result with one of everything that a report can show.</summary>
internal static class Example
{
    public static Report Named(string name) => new(
        new SimulatedPatient().Record(6).Recording,
        new Segmentation(name, "device", 6)
        {
            HeartRateBpm = 60.04,
            Quality = SignalQuality.Poor,
            QualityReason = QualityReason.Hum,
            Warnings = [$"Mind {name}."],
            Stretches = [new(0, 1.2, SignalQuality.Good, QualityReason.None), new(1.2, 4, SignalQuality.Poor, QualityReason.Hum), new(4, 6, SignalQuality.Unusable, QualityReason.Noise)],
            RPeaksS = [0.48, 1.48, 2.48],
            Curves = [new Curve(name, 0, 2, [0, 1, float.NaN, 1, float.PositiveInfinity, 0])],
            Sounds =
            [
                VerdictReason.Agreed.Mark(new(SoundKind.S1, 0.5, 0.6, 0.98)),
                VerdictReason.Renamed.Mark(new(SoundKind.S2, 0.8, 0.88, 0.7) { Path = "rts", Original = new(SoundKind.S1, 0.79, 0.88, 0.7) }),
                VerdictReason.NotHeard.Mark(new(SoundKind.S1, 1.1, 1.15, 0.2)),
                VerdictReason.Agreed.Mark(new(SoundKind.S1, 1.5, 1.6, 0.9)),
                VerdictReason.WeakLobe.Mark(new(SoundKind.S2, 1.8, 1.88, 0.3) { Assumed = true }),
                VerdictReason.Agreed.Mark(new(SoundKind.S1, 2.5, 2.6, 0.9)),
            ],
        });

    /// <summary>Writes it in a locale with decimal commas and a minus sign of its own.</summary>
    public static string As(this Report report, OutputFormat<Report> format)
    {
        CultureInfo before = CultureInfo.CurrentCulture, odd = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (odd.NumberFormat.NumberDecimalSeparator, odd.NumberFormat.NegativeSign) = (",", "\u2212");
        CultureInfo.CurrentCulture = odd;
        try
        {
            using StringWriter writer = new(odd) { NewLine = "\r\n" };
            format.Write(writer, report);
            return writer.ToString();
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }
}
