using System.Globalization;
using System.Text;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;
using PcgEdge.Recordings;
using PcgEdge.Station.Exams;

namespace PcgEdge.Station.Web;

/// <summary>Takes an existing recording for a site: one file, or the files of one WFDB record, as multipart form data.</summary>
internal static class Upload
{
    public const long LargestBytes = 50_000_000;
    public const int LongestS = 300;

    private const int MostFiles = 4;
    private const int LongestName = 120;
    private const int LongestBoundary = 70;

    /// <summary>Room for the form's own headers, so that a file of exactly the stated size is taken.</summary>
    private const int FramingBytes = 16_384;

    public static async Task<Exam> ReceiveAsync(Clinic clinic, string examId, string site, HttpContext context)
    {
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = LargestBytes + FramingBytes;
        ReadOptions options = OptionsOf(context.Request.Query);
        ChestSites.Require(site);
        clinic.Exams.Get(examId);
        clinic.Database.RequireRoom();

        // Inside the data folder, so that a patient's recording is never left in a shared temporary one.
        string folder = Directory.CreateDirectory(Path.Combine(clinic.Folder.IncomingPath, Guid.NewGuid().ToString("N"))).FullName;
        try
        {
            InputRecord record = OnlyRecord(await SaveFilesAsync(context.Request, folder), folder);
            Recording recording = RecordingReader.Read(record.Path, options);
            return recording.DurationS <= LongestS && !(recording.Ecg?.DurationS > 2 * LongestS)
                ? clinic.Exams.Import(examId, site, recording, Path.GetFileName(record.Path))
                : throw new RefusedException(Refusal.TooLong);
        }
        catch (InputException problem)
        {
            throw new RefusedException(Refusal.Unreadable, problem.Message.Replace(folder + Path.DirectorySeparatorChar, "", StringComparison.Ordinal), problem);
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static ReadOptions OptionsOf(IQueryCollection query)
    {
        string? Field(string name) => query[name].ToString().Trim() is { Length: > 0 } value ? value : null;
        return new ReadOptions
        {
            PcgChannel = Field("pcg-channel"),
            EcgChannel = Field("ecg-channel"),
            TimeColumn = Field("time-column"),
            TimeUnit = Field("time-unit"),
            DecimalMark = Field("decimal"),
            RateHz = Field("rate") is not { } rate ? null
                : double.TryParse(rate, NumberStyles.Float, CultureInfo.InvariantCulture, out double hertz) ? hertz
                : throw new RefusedException(Refusal.BadRequest, "rate must be a number."),
        };
    }

    private static async Task<List<string>> SaveFilesAsync(HttpRequest request, string folder)
    {
        if (HeaderUtilities.RemoveQuotes(request.GetTypedHeaders().ContentType?.Boundary ?? "").Value is not { Length: > 0 and <= LongestBoundary } boundary)
        {
            throw new RefusedException(Refusal.BadRequest, "Send the file as multipart/form-data.");
        }

        MultipartReader reader = new(boundary, request.Body);
        List<string> paths = [];
        try
        {
            while (await reader.ReadNextSectionAsync() is { } section)
            {
                if (section.GetContentDispositionHeader() is { } part && part.IsFileDisposition())
                {
                    paths.Add(Path.Combine(folder, SafeName(part)));
                    await using FileStream file = paths.Count <= MostFiles ? File.Create(paths[^1]) : throw NotOneRecording();
                    await section.Body.CopyToAsync(file);
                }
            }
        }
        catch (IOException failure) when (failure is not BadHttpRequestException)
        {
            throw new DriveInfo(folder).AvailableFreeSpace < 1 << 20 ? new RefusedException(Refusal.DiskFull) : new RefusedException(Refusal.BadRequest, "The upload was cut short.");
        }

        return paths;
    }

    // The name is kept, because a WFDB header finds its signal file by it; only its last part is, so it stays in the folder.
    private static string SafeName(ContentDispositionHeaderValue part)
    {
        string given = (part.FileNameStar.HasValue ? part.FileNameStar : part.FileName).ToString();
        string name = string.Concat(given.Split('/', '\\', ':')[^1].Where(letter => !char.IsControl(letter))).TrimStart('.', ' ');
        while (Encoding.UTF8.GetByteCount(name) > LongestName)
        {
            name = name[1..];
        }

        return name.Length > 0 ? name : "recording";
    }

    private static InputRecord OnlyRecord(List<string> paths, string folder)
    {
        // Labels that were picked along with a recording are passed over, as in any folder.
        InputSet found = InputFinder.Find(paths.Count > 1 ? [folder] : paths);
        if (found.Records is not [var record])
        {
            throw NotOneRecording();
        }

        // A header may name any path at all, and must not make the station read its own files.
        return record.Files.All(file => Path.GetDirectoryName(Path.GetFullPath(file)) == folder)
            ? record
            : throw new RefusedException(Refusal.Unreadable, "The header names a signal file in another folder.");
    }

    private static RefusedException NotOneRecording() => new(Refusal.Unreadable, "Send one recording: one file, or a WFDB header with its signal files.");
}
