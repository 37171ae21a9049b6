using System.Globalization;
using System.Xml.Linq;
using PcgEdge.Analysis.Murmur;
using PcgEdge.Analysis.Tests.Measurements;
using PcgEdge.Emulator.Patients;

namespace PcgEdge.Analysis.Tests.Murmur;

public class AverageBeatTests
{
    [Theory]
    [InlineData(PatientMurmur.None, -2, 2)]
    [InlineData(PatientMurmur.Mid, 10, 30)]
    public void Mid_systole_rises_above_diastole_only_with_a_murmur(PatientMurmur murmur, double leastDb, double mostDb)
    {
        AverageBeat beat = BeatOf(murmur);
        int middle = Enumerable.Range(0, beat.TimesMs.Count).MinBy(i => Math.Abs(beat.TimesMs[i] - (beat.PhaseEndsMs[0] + beat.PhaseEndsMs[1]) / 2));

        Assert.InRange(beat.LevelsDb[middle], leastDb, mostDb);
        Assert.Equal(750, beat.PhaseEndsMs[3], 10.0);
    }

    [Fact]
    public void Captions_stay_text_and_numbers_ignore_the_locale()
    {
        const string Title = "<script>\"Ana\" & {0}</script>";
        AverageBeat beat = BeatOf(PatientMurmur.Early);
        string svg = AverageBeatPlot.Svg(beat, new AverageBeatCaptions(Title));
        CultureInfo before = CultureInfo.CurrentCulture, commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        commas.NumberFormat.NumberDecimalSeparator = ",";
        CultureInfo.CurrentCulture = commas;
        string withCommas = AverageBeatPlot.Svg(beat, new AverageBeatCaptions(Title));
        CultureInfo.CurrentCulture = before;

        Assert.Equal(svg, withCommas);
        Assert.Contains(Title, XDocument.Parse(svg).Descendants().Select(element => element.Value));
    }

    private static AverageBeat BeatOf(PatientMurmur murmur)
    {
        SimulatedRecording truth = new SimulatedPatient { Murmur = murmur }.Record(15, 1000);
        return MurmurScreen.Examine(truth.Recording, truth.TrueSegmentation()).AverageBeat!;
    }
}
