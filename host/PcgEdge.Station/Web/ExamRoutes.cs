using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.AspNetCore.Routing;
using PcgEdge.Analysis.Murmur;
using PcgEdge.Station.Exams;

namespace PcgEdge.Station.Web;

/// <summary>Making, finding, changing and deleting exams. Each change answers with the whole exam as it then stands.</summary>
internal static class ExamRoutes
{
    private const int PageSize = 30;

    public static void Map(IEndpointRouteBuilder root, Clinic clinic)
    {
        RouteGroupBuilder routes = root.MapGroup("");
        ((IEndpointConventionBuilder)routes).Finally(MatchAnyContentType);
        ExamBook exams = clinic.Exams;
        Func<string, string> idle = clinic.Recorder.RequireIdle;

        routes.MapGet("/api/exams", (string? q, string? murmur, long? before) =>
        {
            List<ExamHeading> found = exams.Search(q ?? "", Finding(murmur), before ?? long.MaxValue, PageSize + 1);
            return new { Exams = found.Take(PageSize), More = found.Count > PageSize };
        });
        routes.MapPost("/api/exams", (NewExam? exam) => exams.Create(exam?.Patient ?? new Patient(), exam?.BrowserTime));
        routes.MapGet("/api/exams/{id}", exams.Get);
        routes.MapDelete("/api/exams/{id}", (string id) =>
        {
            exams.Delete(idle(id));
            return Results.NoContent();
        });
        routes.MapPut("/api/exams/{id}/patient", exams.SetPatient);
        routes.MapPost("/api/exams/{id}/sites/{site}/skip", exams.Skip);
        routes.MapPost("/api/exams/{id}/sites/{site}/upload", (string id, string site, HttpContext context) => Upload.ReceiveAsync(clinic, id, site, context));
        routes.MapPost("/api/exams/{id}/finish", (string id) => exams.Finish(idle(id)));
        routes.MapPost("/api/exams/{id}/analyse", exams.Reanalyse);

        routes.MapPost("/api/recordings/{id}/keep", (string id) => exams.Save(idle(id)));
        routes.MapDelete("/api/recordings/{id}", (string id) => exams.DeleteTake(idle(id)));
        routes.MapPut("/api/recordings/{id}/sounds/{index}", (string id, int index, Correction correction) => exams.Correct(id, index, correction));
        routes.MapPost("/api/recordings/{id}/sounds/{index}/undo", (string id, int index) => exams.Correct(id, index, null));
    }

    // Routing would pass a body that is not JSON on to the fallback, whose "not found" sends its sender looking for the wrong fault.
    private static void MatchAnyContentType(EndpointBuilder endpoint) => endpoint.Metadata.OfType<IAcceptsMetadata>().ToList().ForEach(accepts => endpoint.Metadata.Remove(accepts));

    private static MurmurFinding? Finding(string? code) => string.IsNullOrEmpty(code)
        ? null
        : Enum.GetValues<MurmurFinding>().Cast<MurmurFinding?>().FirstOrDefault(finding => finding!.Code() == code)
            ?? throw new RefusedException(Refusal.BadRequest, "murmur must be present, absent or unknown.");

    private sealed record NewExam
    {
        public Patient Patient { get; init; } = new();

        public DateTimeOffset? BrowserTime { get; init; }
    }
}
