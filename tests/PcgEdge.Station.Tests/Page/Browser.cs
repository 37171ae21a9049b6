using System.Collections.Concurrent;
using Deque.AxeCore.Commons;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;
using PcgEdge.Station.Tests.Support;

namespace PcgEdge.Station.Tests.Page;

/// <summary>One Chromium for all the tests of a class, started only if one of them runs.</summary>
public sealed class Browser : IAsyncLifetime
{
    private IPlaywright? _playwright;
    private IBrowser? _browser;

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        await (_browser?.CloseAsync() ?? Task.CompletedTask);
        _playwright?.Dispose();
    }

    internal async Task<Visit> OpenAsync(string url, bool phone, string locale)
    {
        _playwright ??= await Playwright.CreateAsync();
        _browser ??= await Chromium.LaunchAsync(_playwright);
        IBrowserContext context = await _browser.NewContextAsync(new BrowserNewContextOptions
        {
            ViewportSize = phone ? new ViewportSize { Width = 360, Height = 640 } : new ViewportSize { Width = 1280, Height = 720 },
            IsMobile = phone,
            HasTouch = phone,
            Locale = locale,
        });
        context.SetDefaultTimeout((float)StationClient.Patience.TotalMilliseconds);
        Visit visit = new(await context.NewPageAsync(), url);
        await visit.Page.GotoAsync(url);
        return visit;
    }
}

/// <summary>A page, watched for script errors and for requests to anywhere but the station.</summary>
internal sealed class Visit : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> _faults = [];

    public Visit(IPage page, string url)
    {
        Page = page;
        page.PageError += (_, error) => _faults.Enqueue(error);
        page.Console += (_, message) => Note(message.Type == "error" && !message.Text.StartsWith("Failed to load resource", StringComparison.Ordinal), message.Text);
        page.Request += (_, request) => Note(!request.Url.StartsWith(url, StringComparison.Ordinal) && !request.Url.StartsWith("data:", StringComparison.Ordinal), request.Url);

        void Note(bool wrong, string what)
        {
            if (wrong)
            {
                _faults.Enqueue(what);
            }
        }
    }

    public IPage Page { get; }

    public Task SeeAsync(string selector, string text = "") => Page.Locator(selector, new PageLocatorOptions { HasText = text }).First.WaitForAsync();

    public Task TapAsync(string text) => Page.Locator("a, button, summary").GetByText(text, new LocatorGetByTextOptions { Exact = true }).Filter(new LocatorFilterOptions { Visible = true }).First.ClickAsync();

    /// <summary>Tabs to a control and presses Enter on it, as someone with no mouse would.</summary>
    public async Task KeyToAsync(string selector)
    {
        await SeeAsync(selector);
        for (int tabs = 0; !await Page.EvaluateAsync<bool>("selector => document.activeElement.matches(selector)", selector); tabs++)
        {
            Assert.True(tabs < 40, $"The keyboard cannot reach {selector}.");
            await Page.Keyboard.PressAsync("Tab");
        }

        await Page.Keyboard.PressAsync("Enter");
    }

    /// <summary>Checks that the view is no wider than the screen and, if asked, that it passes axe's WCAG AA rules.</summary>
    public async Task CheckAsync(bool accessibility = true)
    {
        Assert.InRange(await Page.EvaluateAsync<int>("document.documentElement.scrollWidth"), 1, Page.ViewportSize!.Width);
        if (accessibility)
        {
            AxeResult result = await Page.RunAxe(new AxeRunOptions { Iframes = false, ResultTypes = [ResultType.Violations], RunOnly = RunOnlyOptions.Tags(["wcag2a", "wcag2aa", "wcag21aa"]) });
            Assert.Empty(result.Violations.Select(violation => $"{violation.Id}: {violation.Nodes[0].Html}"));
        }
    }

    public async ValueTask DisposeAsync()
    {
        await Page.Context.CloseAsync();
        Assert.Empty(_faults);
    }
}
