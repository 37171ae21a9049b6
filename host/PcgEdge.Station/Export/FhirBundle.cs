using System.Security.Cryptography;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Hl7.Fhir.Introspection;
using Hl7.Fhir.Model;
using Hl7.Fhir.Serialization;
using Hl7.Fhir.Specification;
using PcgEdge.Analysis;
using PcgEdge.Analysis.Murmur;
using PcgEdge.Station.Exams;
using PcgEdge.Station.Text;
using FhirPatient = Hl7.Fhir.Model.Patient;

namespace PcgEdge.Station.Export;

/// <summary>An exam as a FHIR R4 collection: patient, device, a preliminary report, its observations and the recordings.</summary>
internal sealed class FhirBundle
{
    /// <summary>The system of our own codes. The screen's answer is no diagnosis, so it takes no clinical code.</summary>
    private const string OwnCodes = "urn:uuid:6f1d4c0e-52b7-4c53-9a6e-0b7c2f8e41d9";
    private const string Loinc = "http://loinc.org";
    private const string Ucum = "http://unitsofmeasure.org";
    private const string Hl7 = "http://terminology.hl7.org/CodeSystem/";

    // The library's ready-made serializer first inspects every type of R4, which takes seconds and tens of megabytes.
    private static readonly BaseFhirJsonSerializer Serializer = new(new ModelInspector(FhirRelease.R4));

    private readonly Exam _exam;
    private readonly Bundle _bundle;
    private readonly ResourceReference _patient;
    private readonly ResourceReference _device;

    private FhirBundle(Exam exam)
    {
        _exam = exam;
        _bundle = new Bundle { Id = exam.Heading.Id, Type = Bundle.BundleType.Collection, Meta = Marks() };
        _patient = Add("patient", Subject(exam.Heading.Patient));
        _device = Add("device", new Device
        {
            DeviceName = [new() { Name = "PcgEdge station", Type = DeviceNameType.ModelName }],
            Version = [new() { Value = (exam.Result?.Versions ?? Versions.Current).Software }],
        });
    }

    private static Translation English => Translation.English;

    private FhirDateTime When => new(_exam.Heading.StartedAt);

    public static void Write(ExamBook exams, Exam exam, Stream stream)
    {
        using Utf8JsonWriter writer = new(stream, new JsonWriterOptions { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
        Serializer.Serialize(new FhirBundle(exam).Fill(exams), writer);
    }

    private static CodeableConcept Own(string code, string text) => new(OwnCodes, code, text, text);

    private static CodeableConcept Site(string site) => Own("site-" + site, English["site." + site]);

    // FHIR allows no empty string, so what was not entered is left out.
    private static FhirPatient Subject(Exams.Patient patient) => new()
    {
        Name = patient.Name.Length == 0 ? [] : [new HumanName { Text = patient.Name }],
        Identifier = patient.Code.Length == 0 ? [] : [new Identifier { Value = patient.Code }],
        Gender = patient.Sex switch
        {
            Sex.Female => AdministrativeGender.Female,
            Sex.Male => AdministrativeGender.Male,
            Sex.Other => AdministrativeGender.Other,
            _ => AdministrativeGender.Unknown,
        },
    };

    private Bundle Fill(ExamBook exams)
    {
        MurmurResult? murmur = _exam.Result?.Murmur;
        string?[] conclusion =
        [
            _exam.Heading.Emulated ? English["emulated.exam"] : null,
            murmur is null ? null : $"{English["murmur." + murmur.Finding.Code()]}. {English["next." + murmur.Finding.Code()]}",
            Segmentation.Disclaimer,
        ];
        Add("report", new DiagnosticReport
        {
            Identifier = [new Identifier("urn:ietf:rfc:3986", "urn:uuid:" + _exam.Heading.Id)],
            Status = murmur is null ? DiagnosticReport.DiagnosticReportStatus.Partial : DiagnosticReport.DiagnosticReportStatus.Preliminary,
            Code = Own("heart-sound-screen", "Heart-sound screening"),
            Subject = _patient,
            Effective = When,
            Result = [.. Observations().Select(entry => Add(entry.Key, entry.Value))],
            Media = [.. _exam.Takes().Select(take => new DiagnosticReport.MediaComponent { Link = Add(take.Id, Sound(exams, take)) })],
            Conclusion = string.Join(' ', conclusion.OfType<string>()),
        });
        return _bundle;
    }

    private IEnumerable<(string Key, Observation Value)> Observations()
    {
        if (_exam.Result?.Murmur is { } murmur)
        {
            Observation screen = Observe(Own("murmur-screen", "Murmur screen"), "exam", Own(murmur.Finding.Code(), English["murmur." + murmur.Finding.Code()]));
            screen.BodySite = murmur.LoudestSite is { } site ? Site(site) : null;
            screen.Note = _exam.Heading.Patient.Notes is { Length: > 0 } notes ? [new Annotation { Text = notes }] : [];
            screen.Component = murmur.Timing is { } timing
                ? [new() { Code = Own("murmur-timing", "Murmur timing"), Value = Own(timing.Code(), English["timing." + timing.Code()]) }]
                : [];
            yield return ("murmur", screen);
        }

        if (_exam.Result?.HeartRateBpm is { } rate)
        {
            yield return ("rate", Observe(new CodeableConcept(Loinc, "8867-4", "Heart rate", null), "vital-signs", new Quantity(Math.Round((decimal)rate), "/min", Ucum)));
        }

        if (_exam.Heading.Patient.AgeMonths is { } months)
        {
            yield return ("age", Observe(new CodeableConcept(Loinc, "30525-0", "Age", null), "survey", new Quantity(months, "mo", Ucum)));
        }
    }

    private Observation Observe(CodeableConcept code, string category, DataType value) => new()
    {
        Status = ObservationStatus.Preliminary,
        Category = [new CodeableConcept(Hl7 + "observation-category", category)],
        Code = code,
        Subject = _patient,
        Device = _device,
        Effective = When,
        Value = value,
    };

    private Media Sound(ExamBook exams, Take take)
    {
        using MemoryStream wav = new();
        SignalFiles.WriteWav(wav, exams.SamplesOf(take));
        return new Media
        {
            Status = EventStatus.Completed,
            Type = new CodeableConcept(Hl7 + "media-type", "audio"),
            Subject = _patient,
            Device = _device,
            BodySite = Site(take.Site),
            Duration = Math.Round((decimal)take.DurationS, 3),
            Content = new Attachment { ContentType = "audio/wav", Data = wav.ToArray(), Title = $"{ExamNames.Stem(_exam.Heading)}_{take.Site}.wav" },
            Note = [new Annotation { Text = $"{English["result.quality"]}: {English["quality." + take.Analysis!.Grade.Code()]}" }],
        };
    }

    /// <summary>HTEST is HL7's label for data that is about no real person.</summary>
    private Meta? Marks() => _exam.Heading.Emulated ? new Meta { Security = [new Coding(Hl7 + "v3-ActReason", "HTEST", "test health data")] } : null;

    // The same exam gives the same ids each time, so a health system can tell a second export from a second exam.
    private ResourceReference Add(string key, Resource resource)
    {
        byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes($"{_exam.Heading.Id}/{key}"));
        (hash[6], hash[8]) = ((byte)(0x80 | (hash[6] & 0x0f)), (byte)(0x80 | (hash[8] & 0x3f)));
        resource.Id = new Guid(hash.AsSpan(0, 16), bigEndian: true).ToString();
        resource.Meta = Marks();
        _bundle.Entry.Add(new Bundle.EntryComponent { FullUrl = "urn:uuid:" + resource.Id, Resource = resource });
        return new ResourceReference("urn:uuid:" + resource.Id);
    }
}
