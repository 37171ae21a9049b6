using System.IO.Compression;
using System.Net;
using System.Net.Http.Headers;
using Hl7.Fhir.Model;
using Hl7.Fhir.Serialization;
using Microsoft.VisualBasic.FileIO;
using PcgEdge.Analysis;
using PcgEdge.Recordings;
using PcgEdge.Station.Exams;
using PcgEdge.Station.Tests.Support;
using Patient = PcgEdge.Station.Exams.Patient;
using Task = System.Threading.Tasks.Task;

namespace PcgEdge.Station.Tests.Export;

public sealed class ExportTests : StationTest
{
    [Theory]
    [InlineData("wav", ".wav")]
    [InlineData("wfdb", ".hea")]
    public async Task Recordings_read_back_exactly_with_corrected_and_original_labels(string format, string extension)
    {
        Exam exam = await Station.RecordedExamAsync(new Patient { Name = "Zebedee" });
        Take take = exam.Takes().Single();
        Sound sound = take.Analysis!.Sounds[6];
        Station.Clinic.Exams.Correct(take.Id, 6, new Correction { Kind = sound.Kind, StartS = sound.StartS, EndS = sound.EndS + 0.02 });

        await ZipFile.ExtractToDirectoryAsync(await Client.Http.GetStreamAsync($"/api/exams/{exam.Heading.Id}/export/{format}"), Station.File("out"));

        InputRecord record = Assert.Single(InputFinder.Find([Station.File("out")]).Records);
        Recording read = RecordingReader.Read(record.Path, new ReadOptions { EcgChannel = "2" });
        Assert.Equal($"exam1_{exam.Heading.Id[..8]}_MV{extension}", Path.GetFileName(record.Path));
        Assert.Equal(Station.Clinic.Exams.SamplesOf(take).Pcg.ToArray(), read.Pcg.ToArray());
        Assert.Equal(15, read.Ecg!.DurationS);
        Assert.Equal(sound.EndS + 0.02, EndIn(".tsv"), 3);
        Assert.Equal(sound.EndS, EndIn(".original.tsv"), 3);

        double EndIn(string suffix) => LabelFile.ReadStates(Path.ChangeExtension(record.Path, suffix)).Single(row => Math.Abs(row.StartS - sound.StartS) < 1e-4).EndS;
    }

    [Fact]
    public async Task The_table_keeps_names_as_text()
    {
        await Station.RecordedExamAsync(new Patient { Name = "=1+1", Code = "+7", Notes = "said \"ouch\", twice\nthen slept", AgeMonths = 30 });
        await Client.NewExamAsync("João");

        using TextFieldParser parser = new(new MemoryStream(await Client.Http.GetByteArrayAsync("/api/exams.csv"))) { Delimiters = [","] };
        string[] header = parser.ReadFields()!;
        Dictionary<string, string> open = header.Zip(parser.ReadFields()!).ToDictionary(), done = header.Zip(parser.ReadFields()!).ToDictionary();

        Assert.Equal(["João", ""], [open["name"], open["murmur"]]);
        Assert.Equal(
            ["'=1+1", "'+7", "said \"ouch\", twice then slept", "30", "absent", "good", "no", Segmentation.Disclaimer],
            [done["name"], done["code"], done["notes"], done["age_months"], done["murmur"], done["mv_quality"], done["emulated"], done["notice"]]);
    }

    [Theory]
    [InlineData("")]
    [InlineData("Ana <b>")]
    public async Task The_FHIR_bundle_passes_the_strict_parser_and_every_reference_resolves(string name)
    {
        Exam exam = await Station.RecordedExamAsync(new Patient { Name = name, Notes = name, AgeMonths = 30, Sex = Sex.Female });
        string json = await Client.Http.GetStringAsync($"/api/exams/{exam.Heading.Id}/export/fhir");

        Bundle bundle = FhirJsonDeserializer.STRICT.Deserialize<Bundle>(json);
        Resource Find(ResourceReference? reference) => bundle.Entry.Single(entry => entry.FullUrl == reference!.Reference).Resource!;
        DiagnosticReport report = bundle.Entry.Select(entry => entry.Resource).OfType<DiagnosticReport>().Single();
        Dictionary<string, DataType?> values = report.Result.Select(Find).Cast<Observation>().ToDictionary(found => found.Code.Coding[0].Code!, found => found.Value);

        Assert.Equal(name, ((Hl7.Fhir.Model.Patient)Find(report.Subject)).Name.FirstOrDefault()?.Text ?? "");
        Assert.Equal("absent", ((CodeableConcept)values["murmur-screen"]!).Coding[0].Code);
        Assert.InRange(((Quantity)values["8867-4"]!).Value!.Value, 97, 103);
        Assert.Equal("RIFF"u8.ToArray(), ((Media)Find(report.Media.Single().Link)).Content.Data![..4]);
        Assert.EndsWith(Segmentation.Disclaimer, report.Conclusion, StringComparison.Ordinal);
        Assert.Null(bundle.Meta);
        Assert.Equal(json, await Client.Http.GetStringAsync($"/api/exams/{exam.Heading.Id}/export/fhir"));
    }

    [Fact]
    public async Task Every_export_of_an_emulated_exam_says_so()
    {
        await Station.RestartAsync(emulated: true);
        string id = (await Station.RecordedExamAsync()).Heading.Id;

        foreach (string format in new[] { "wav", "wfdb" })
        {
            using ZipArchive zip = new(new MemoryStream(await Client.Http.GetByteArrayAsync($"/api/exams/{id}/export/{format}")));
            Assert.True(zip.Entries.Count >= 3);
            Assert.All(zip.Entries, entry => Assert.StartsWith("EMULATED_", entry.Name, StringComparison.Ordinal));
        }

        Bundle bundle = FhirJsonDeserializer.STRICT.Deserialize<Bundle>(await Client.Http.GetStringAsync($"/api/exams/{id}/export/fhir"));
        Assert.All(bundle.Entry, entry => Assert.Equal("HTEST", entry.Resource!.Meta!.Security.Single().Code));
        Assert.Contains($"{id},yes,", await Client.Http.GetStringAsync("/api/exams.csv"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_sound_is_loud_at_a_rate_that_browsers_play_and_can_be_sought_in()
    {
        string path = $"/api/recordings/{(await Station.RecordedExamAsync()).Takes().Single().Id}/audio.wav";
        File.WriteAllBytes(Station.File("heard.wav"), await Client.Http.GetByteArrayAsync(path));
        Client.Http.DefaultRequestHeaders.Range = new RangeHeaderValue(100, 199);

        Signal heard = RecordingReader.Read(Station.File("heard.wav")).Pcg;
        Assert.Equal((8000, 15), (heard.RateHz, heard.DurationS));
        Assert.InRange(heard.ToArray().Max(), 0.6, 0.9);
        Assert.Equal(HttpStatusCode.PartialContent, (await Client.Http.GetAsync(path)).StatusCode);
    }
}
