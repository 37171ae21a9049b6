using System.Security.Cryptography;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Net.Http.Headers;

namespace PcgEdge.Station.Web;

/// <summary>Serves the embedded page and translations, and answers every address that is no route.</summary>
internal static class PageRoutes
{
    public static void Map(IEndpointRouteBuilder routes)
    {
        Dictionary<string, IResult> files = Embedded.Names.ToDictionary(AddressOf, Serve);
        routes.MapFallback("{**path}", context =>
        {
            if (!HttpMethods.IsGet(context.Request.Method) || !files.TryGetValue(context.Request.Path.ToString(), out IResult? file))
            {
                throw new RefusedException(Refusal.NotFound);
            }

            // These hold no patient's details, so a phone may keep them and only ask whether they have changed.
            context.Response.Headers.CacheControl = "private, no-cache";
            return file.ExecuteAsync(context);
        });
    }

    private static string AddressOf(string name) => name == "Page/index.html" ? "/" : name.StartsWith("Page/", StringComparison.Ordinal) ? name[4..] : "/" + name.ToLowerInvariant();

    private static IResult Serve(string name)
    {
        byte[] bytes = Embedded.Read(name);
        string type = Path.GetExtension(name) switch
        {
            ".html" => "text/html",
            ".css" => "text/css",
            ".js" => "text/javascript",
            ".svg" => "image/svg+xml",
            _ => "application/json",
        };
        return Results.Bytes(bytes, type + "; charset=utf-8", entityTag: new EntityTagHeaderValue($"\"{Convert.ToHexString(SHA256.HashData(bytes), 0, 8)}\""));
    }
}
