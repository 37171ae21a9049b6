using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Routing;
using PcgEdge.Station.Storage;
using PcgEdge.Station.Tests.Support;
using PcgEdge.Station.Web;

namespace PcgEdge.Station.Tests.Web;

public sealed class AccessTests : StationTest
{
    private const string Secret = "green mango river drum";

    [Fact]
    public async Task With_a_passphrase_every_route_and_file_is_closed_until_one_signs_in()
    {
        Lock();
        string[] files = ["/scripts/main.js", "/text/en.json"];
        IEnumerable<(string, string)> routes = Station.Host.Server.Endpoints.SelectMany(endpoint =>
            (endpoint.Metadata.GetMetadata<HttpMethodMetadata>()?.HttpMethods ?? []).Select(method => (method, Regex.Replace(endpoint.RoutePattern.RawText!, "{.*?}", "1"))));
        (string Method, string Path)[] all = [.. routes, .. files.Select(file => ("GET", file))];
        Assert.Contains(("GET", "/api/live"), all);

        foreach ((string method, string path) in all)
        {
            Assert.Equal($"{path} 401 sign-in", $"{path} {await RefusalAsync(HttpMethod.Parse(method), path)}");
        }

        Assert.Equal(HttpStatusCode.Unauthorized, (await SignInAsync("wrong")).StatusCode);
        HttpResponseMessage signedIn = await SignInAsync(Secret + " ");
        Assert.Matches("samesite=strict; httponly$", signedIn.Headers.GetValues("Set-Cookie").Single());
        Assert.Equal("200", await RefusalAsync(HttpMethod.Get, "/api/exams"));

        await Client.SendAsync(HttpMethod.Post, "/logout");
        Assert.Equal("401 sign-in", await RefusalAsync(HttpMethod.Get, "/api/exams"));
    }

    [Fact]
    public async Task A_new_passphrase_ends_sessions_and_their_live_streams()
    {
        Lock();
        await SignInAsync(Secret);
        using CancellationTokenSource patience = new(StationClient.Patience);
        await using var events = Client.LiveAsync(patience.Token).GetAsyncEnumerator();
        Assert.True(await events.MoveNextAsync());

        Lock();
        while (await events.MoveNextAsync())
        {
        }

        Assert.Equal("401 sign-in", await RefusalAsync(HttpMethod.Get, "/api/status"));
    }

    [Fact]
    public async Task Guesses_are_limited_even_when_sent_at_once_and_the_limit_passes()
    {
        StoppedClock clock = new();
        await Station.RestartAsync(web: new WebSettings("http://127.0.0.1:0") { Time = clock });
        Lock();

        HttpResponseMessage[] guesses = await Task.WhenAll(Enumerable.Range(0, 12).Select(guess => SignInAsync($"guess {guess}")));
        Assert.Equal(Sessions.AttemptsPerAddress, guesses.Count(answer => answer.StatusCode == HttpStatusCode.Unauthorized));
        Assert.Equal(HttpStatusCode.TooManyRequests, (await SignInAsync(Secret)).StatusCode);

        clock.Now += Sessions.AttemptWindow;
        Assert.Equal(HttpStatusCode.SeeOther, (await SignInAsync(Secret)).StatusCode);
        clock.Now += Sessions.Lifetime + TimeSpan.FromSeconds(1);
        Assert.Equal("401 sign-in", await RefusalAsync(HttpMethod.Get, "/api/status"));
    }

    [Fact]
    public void Changing_address_does_not_escape_the_limit_and_a_lost_file_does_not_unlock()
    {
        Lock();
        Sessions sessions = new(Station.Folder, required: true, new StoppedClock());

        Assert.Equal(Sessions.AttemptsInAll, Enumerable.Range(1, 40).Count(host => sessions.Try(new IPAddress([192, 0, 2, (byte)host]), "guess").Wait == TimeSpan.Zero));
        File.Delete(Station.Folder.PassphrasePath);
        Assert.False(sessions.Admits(null));
    }

    [Fact]
    public async Task The_passphrase_is_stored_salted_and_a_damaged_file_opens_nothing()
    {
        Lock();
        string first = File.ReadAllText(Station.Folder.PassphrasePath);
        Lock();

        Assert.DoesNotContain("mango", first, StringComparison.Ordinal);
        Assert.NotEqual(Json.Read<Passphrase>(first).Hash, Passphrase.Load(Station.Folder)!.Hash);
        Assert.Throws<SetupException>(() => Passphrase.Set(Station.Folder, "short"));
        File.WriteAllText(Station.Folder.PassphrasePath, "{}");
        Assert.Equal("500 failed", await RefusalAsync(HttpMethod.Get, "/api/exams"));
    }

    [Fact]
    public async Task Foreign_hosts_and_origins_are_refused()
    {
        await Station.RestartAsync(web: new WebSettings("http://127.0.0.1:0") { HostNames = ["clinic.example"] });
        string[] foreign =
        [
            "Host other.example", "Host localhost.other.example", "Host 192.0.2.1", "Origin http://other.example", "Origin http://127.0.0.1:9", "Origin null", "Sec-Fetch-Site cross-site",
        ];
        string[] own = ["Host localhost:9", "Host clinic.example", "Origin " + Station.Url, "Sec-Fetch-Site same-origin"];

        foreach (string header in foreign.Concat(own))
        {
            Client.Http.DefaultRequestHeaders.Clear();
            Client.Http.DefaultRequestHeaders.Add(header.Split(' ')[0], header.Split(' ')[1]);
            Assert.Equal((header, own.Contains(header) ? "200" : "403 foreign"), (header, await RefusalAsync(HttpMethod.Post, "/api/exams", new { })));
        }

        Assert.Equal(own.Length, Station.Clinic.Exams.All().Count());
    }

    [Fact]
    public async Task It_serves_HTTPS_with_a_PEM_certificate()
    {
        using ECDsa key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using X509Certificate2 made = new CertificateRequest("CN=localhost", key, HashAlgorithmName.SHA256).CreateSelfSigned(DateTimeOffset.Now.AddDays(-1), DateTimeOffset.Now.AddDays(1));
        File.WriteAllText(Station.File("both.pem"), made.ExportCertificatePem() + "\n" + key.ExportPkcs8PrivateKeyPem());
        await Station.RestartAsync(web: new WebSettings("https://127.0.0.1:0") { CertificatePath = Station.File("both.pem") });
        Lock();
        using StationClient secure = new(
            Station.Url, new HttpClientHandler { UseProxy = false, AllowAutoRedirect = false, ServerCertificateCustomValidationCallback = (_, shown, _, _) => shown!.Thumbprint == made.Thumbprint });

        HttpResponseMessage answer = await secure.SendAsync(HttpMethod.Post, "/login", new FormUrlEncodedContent([new("passphrase", Secret)]));

        Assert.Contains("secure", answer.Headers.GetValues("Set-Cookie").Single(), StringComparison.Ordinal);
        Assert.True((await secure.StatusAsync()).Live.Source.Connected);
    }

    [Fact]
    public async Task The_log_holds_no_patients_details_even_when_requests_fail()
    {
        string id = (await Station.UploadedExamAsync("Zebedee")).Heading.Id;
        await Client.UploadAsync(id, "PV", ("Zebedee.wav", [1, 2, 3]));
        Station.Clinic.Database.Write(db => db.Run("UPDATE exams SET started_at = name"));

        Assert.Equal("500 failed", await RefusalAsync(HttpMethod.Get, "/api/exams?q=Zebedee"));

        Assert.Contains(Station.Log, line => line.Contains("/api/exams failed: FormatException", StringComparison.Ordinal));
        Assert.DoesNotContain(Station.Log, line => line.Contains("Zebedee", StringComparison.OrdinalIgnoreCase));
    }

    [Fact]
    public async Task A_second_station_cannot_share_the_folder_or_the_port()
    {
        Assert.Contains("another station", (await RefusedAsync(Station.Folder, "http://127.0.0.1:0")).Message, StringComparison.Ordinal);
        Assert.Contains("cannot listen", (await RefusedAsync(new DataFolder(Station.File("other")), Station.Url)).Message, StringComparison.Ordinal);

        static Task<SetupException> RefusedAsync(DataFolder folder, string url) =>
            Assert.ThrowsAsync<SetupException>(() => StationHost.StartAsync(folder, new WebSettings(url), new ScriptedSource(), false, _ => { }));
    }

    private void Lock() => Passphrase.Set(Station.Folder, Secret, iterations: 10);

    private Task<HttpResponseMessage> SignInAsync(string text) => Client.SendAsync(HttpMethod.Post, "/login", new FormUrlEncodedContent([new("passphrase", text)]));

    private sealed class StoppedClock : TimeProvider
    {
        public TimeSpan Now { get; set; }

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => Now.Ticks;
    }
}
