using System.Net;
using Microsoft.AspNetCore.Http;

namespace PcgEdge.Station.Web;

/// <summary>One address of <c>--urls</c>.</summary>
/// <param name="Https">True to serve HTTPS there.</param>
/// <param name="Address">The address, or null for every address of this machine.</param>
/// <param name="Port">The port, or 0 for any free one.</param>
internal sealed record ListenAddress(bool Https, IPAddress? Address, int Port)
{
    public bool IsLoopback => Address is not null && IPAddress.IsLoopback(Address);

    /// <summary>Reads addresses separated by semicolons.</summary>
    public static List<ListenAddress> ParseAll(string urls) =>
        [.. urls.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).DefaultIfEmpty(urls).Select(Parse)];

    // Given a name, ASP.NET would listen on every address without saying so. Only what is plain is taken.
    private static ListenAddress Parse(string url)
    {
        BindingAddress parsed;
        try
        {
            parsed = BindingAddress.Parse(url);
        }
        catch (FormatException)
        {
            throw Wrong(url);
        }

        IPAddress? address = null;
        bool known = parsed.Host is "*" or "+" || IPAddress.TryParse(parsed.Host.Equals("localhost", StringComparison.OrdinalIgnoreCase) ? "127.0.0.1" : parsed.Host, out address);
        string scheme = parsed.Scheme.ToLowerInvariant();
        return known && scheme is "http" or "https" && parsed.PathBase.Length == 0 && parsed.Port is >= IPEndPoint.MinPort and <= IPEndPoint.MaxPort
            ? new ListenAddress(scheme == "https", address, parsed.Port)
            : throw Wrong(url);
    }

    private static SetupException Wrong(string url) =>
        new($"--urls takes addresses such as http://127.0.0.1:8080, or http://0.0.0.0:8080 for the whole network, not '{url}'.") { WrongCall = true };
}
