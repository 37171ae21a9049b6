using System.Diagnostics;
using System.Net;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using PcgEdge.Analysis.Reports;
using PcgEdge.Analysis.Reports.Html;
using PcgEdge.Recordings;

namespace PcgEdge.Analysis.Tests.Reports;

public sealed class HtmlFormatTests
{
    private const string Markup = "</script><b>{{data}}";

    // Works the page as a user would, and leaves what it then shows in the title.
    private const string User = """
        <script>
        const seen = [], box = plot.getBoundingClientRect();
        const look = (id) => { draw(); seen.push(document.getElementById(id).textContent); };
        const touch = (type, pointerId, share) => plot.dispatchEvent(new PointerEvent(type, { pointerId, clientX: box.left + share * box.width }));
        const colourAt = (timeS) => plot.getContext("2d").getImageData(timeS / 6 * plot.width, 23, 1, 1).data.join();
        plot.setPointerCapture = () => {};
        document.getElementById("whole").click(); look("range");
        seen.push(colourAt(0.52), colourAt(0.82));
        document.getElementById("in").click(); look("range");
        plot.dispatchEvent(new KeyboardEvent("keydown", { key: "Home" })); look("range");
        touch("pointerdown", 1, 0.28); touch("pointerup", 1, 0.28); look("picked");
        touch("pointerdown", 1, 0.75); touch("pointermove", 1, 0.25); look("range");
        touch("pointerdown", 2, 0.5); touch("pointermove", 2, 1); look("range");
        look("legend");
        document.title = seen.join("|");
        </script>
        """;

    [Fact]
    public void The_page_is_self_contained_and_a_name_stays_text()
    {
        string page = Example.Named(Markup).As(new HtmlFormat());

        Assert.DoesNotContain("<b>", page);
        Assert.Contains("<h1>&lt;/script&gt;&lt;b&gt;{{data}}</h1>", page);
        Assert.DoesNotMatch(@"\b(src|href)=|https?:|url\(", page);
        Assert.Contains(Segmentation.Disclaimer, page);
        Assert.Equal(Markup, (string?)Data(page)["traces"]![1]!["name"]);
    }

    [Fact]
    public void A_long_recording_makes_a_small_page_that_keeps_its_peaks_and_gaps()
    {
        float[] hour = new float[3_600_000];
        hour[1_800_000] = 1;
        hour.AsSpan(0, 1000).Fill(float.NaN);
        string page = new Report(new Recording("hour", Signal.FromSamples(hour, 1000)), new Segmentation("hour", "device", 3600)).As(new HtmlFormat());
        JsonNode trace = Data(page)["traces"]![0]!;
        short[] values = MemoryMarshal.Cast<byte, short>(Convert.FromBase64String((string)trace["values"]!)).ToArray();

        Assert.InRange(page.Length, 500_000, 1_200_000);
        Assert.Equal(1800, Array.IndexOf(values, short.MaxValue) / (double)trace["rateHz"]!, 0.03);
        Assert.Equal(1, values.Count(value => value == short.MinValue) / (double)trace["rateHz"]!, 0.03);
    }

    [FactNeeding("chromium")]
    public async Task In_a_browser_it_draws_zooms_pans_and_explains_a_sound()
    {
        using TempFolder folder = new();
        await File.WriteAllTextAsync(folder.File("page.html"), Example.Named(Markup).As(new HtmlFormat()).Replace("</body>", User + "</body>"));
        string[] flags =
        [
            "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync",
            "--window-size=1200,900", "--user-data-dir=" + folder.File("profile"), .. Environment.IsPrivilegedProcess ? new[] { "--no-sandbox" } : [],
            "--dump-dom", new Uri(folder.File("page.html")).AbsoluteUri,
        ];
        using Process browser = Process.Start(new ProcessStartInfo("chromium", flags) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        string[] streams = await Task.WhenAll(browser.StandardOutput.ReadToEndAsync(), browser.StandardError.ReadToEndAsync());
        await browser.WaitForExitAsync();
        string[] seen = WebUtility.HtmlDecode(Regex.Match(streams[0], "<title>(.*)</title>").Groups[1].Value).Split('|');

        Assert.Equal(["0.0 s to 6.0 s of 6.0 s", "0,114,178,255", "194,84,0,255", "1.5 s to 4.5 s of 6.0 s", "0.0 s to 3.0 s of 6.0 s"], seen.Take(5));
        Assert.Matches(@"^S2 at 0\.800 s, 80 ms long, confidence 70 %\. Path: rts\. Verdict: corrected\. .+ First reported as S1 from 0\.790 s", seen[5]);
        Assert.Equal(["1.5 s to 4.5 s of 6.0 s", "2.0 s to 3.0 s of 6.0 s"], seen[6..8]);
        Assert.All(new[] { "first sound", "systole", "assumed", "R peak", "rejected", "unusable signal" }, entry => Assert.Contains(entry, seen[8]));
    }

    private static JsonNode Data(string page) => JsonNode.Parse(page.Split("type=\"application/json\">")[1].Split("</script>")[0])!;
}
