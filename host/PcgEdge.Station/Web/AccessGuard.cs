using System.Net;
using Microsoft.AspNetCore.Http;

namespace PcgEdge.Station.Web;

/// <summary>Stands before every route: refuses other sites' requests, and asks for the passphrase where there is one.</summary>
internal sealed class AccessGuard(Sessions sessions, IEnumerable<string> hostNames)
{
    private const string Cookie = "pcgedge-session";

    private readonly HashSet<string> _names = new(
        [.. hostNames, "localhost", Environment.MachineName, Environment.MachineName + ".local"], StringComparer.OrdinalIgnoreCase);

    public bool IsLocked => sessions.IsLocked;

    public bool Admits(HttpContext context) => sessions.Admits(context.Request.Cookies[Cookie]);

    public void SignOut(HttpContext context)
    {
        sessions.SignOut(context.Request.Cookies[Cookie]);
        context.Response.Cookies.Delete(Cookie);
    }

    public Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        HttpRequest request = context.Request;
        IHeaderDictionary headers = context.Response.Headers;
        headers.ContentSecurityPolicy = $"default-src 'self'; style-src 'self' '{SignInPage.StyleHash}'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Referrer-Policy"] = "same-origin";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
        if (!IsOurHost(context))
        {
            throw new RefusedException(Refusal.Foreign, "If this name is the station's own, start the station with --host-name NAME.");
        }

        bool isPage = HttpMethods.IsGet(request.Method) && request.Path == "/";
        if (IsFromAnotherSite(request, isPage))
        {
            throw new RefusedException(Refusal.Foreign);
        }

        return HttpMethods.IsPost(request.Method) && request.Path == "/login" ? SignInAsync(context)
            : Admits(context) ? next(context)
            : isPage ? SignInPage.WriteAsync(context, StatusCodes.Status401Unauthorized, _ => "")
            : throw new RefusedException(Refusal.SignIn);
    }

    // A link from another site may open the page, and do nothing else.
    private static bool IsFromAnotherSite(HttpRequest request, bool isPage) =>
        (request.Headers.Origin.Count > 0 && !string.Equals(request.Headers.Origin, $"{request.Scheme}://{request.Host}", StringComparison.OrdinalIgnoreCase))
        || (!isPage && request.Headers["Sec-Fetch-Site"].ToString() is "cross-site" or "same-site");

    // Someone else's name that resolves to this machine would make their page same-origin with ours. The port is not compared, as a tunnel changes it.
    private bool IsOurHost(HttpContext context)
    {
        string host = context.Request.Host.Host;
        if (!IPAddress.TryParse(host, out IPAddress? address))
        {
            return _names.Contains(host.TrimEnd('.'));
        }

        IPAddress? local = context.Connection.LocalIpAddress;
        return IPAddress.IsLoopback(address) || address.MapToIPv6().Equals(local?.MapToIPv6()) || _names.Contains(host);
    }

    private async Task SignInAsync(HttpContext context)
    {
        string text = context.Request.HasFormContentType ? (await context.Request.ReadFormAsync())["passphrase"].ToString() : "";
        SignIn attempt = sessions.Try(context.Connection.RemoteIpAddress, text);
        if (attempt.Token is not null)
        {
            context.Response.Cookies.Append(Cookie, attempt.Token, new CookieOptions { HttpOnly = true, SameSite = SameSiteMode.Strict, Secure = context.Request.IsHttps });
            context.Response.StatusCode = StatusCodes.Status303SeeOther;
            context.Response.Headers.Location = "/";
        }
        else if (attempt.Wait > TimeSpan.Zero)
        {
            context.Response.Headers.RetryAfter = FormattableString.Invariant($"{Math.Ceiling(attempt.Wait.TotalSeconds)}");
            await SignInPage.WriteAsync(context, StatusCodes.Status429TooManyRequests, words => words["login.wait", Math.Ceiling(attempt.Wait.TotalMinutes)]);
        }
        else
        {
            await SignInPage.WriteAsync(context, StatusCodes.Status401Unauthorized, words => words["login.wrong"]);
        }
    }
}
