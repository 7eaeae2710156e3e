using Microsoft.Playwright;

namespace PromptGen.Tests.Support;

/// <summary>One browser for a class of tests, started when the first needs it. Each page has its own storage and cache.</summary>
public sealed class Chromium : IAsyncLifetime
{
    /// <summary>The one named by PROMPTGEN_BROWSER, or the one on the path.</summary>
    public static readonly string Program = Environment.GetEnvironmentVariable("PROMPTGEN_BROWSER")
        ?? Environment
            .GetEnvironmentVariable("PATH")
            .Split(Path.PathSeparator)
            .SelectMany(folder =>
                ((string[])["chromium", "chromium-browser", "google-chrome"]).Select(name => Path.Combine(folder, name))
            )
            .FirstOrDefault(File.Exists);

    private IPlaywright _playwright;
    private IBrowser _browser;

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        if (_browser is not null)
            await _browser.DisposeAsync();
        _playwright?.Dispose();
    }

    /// <summary>Opens a prompt in the preview. A script error, or a request to another address, fails the test.</summary>
    public async Task PreviewAsync(string url, string id, Func<IPage, Task> steps)
    {
        _playwright ??= await Playwright.CreateAsync();
        _browser ??= await _playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = Program, Args = ["--disable-gpu"] }
        );
        await using var context = await _browser.NewContextAsync();
        var page = await context.NewPageAsync();
        var faults = new List<string>();
        page.PageError += (_, error) => faults.Add(error);
        page.Request += (_, request) =>
            faults.AddRange(request.Url.StartsWith(url, StringComparison.Ordinal) ? [] : [request.Url]);
        Assertions.SetDefaultExpectTimeout(60_000);

        await page.GotoAsync($"{url}?prompt={id}");
        await steps(page);

        Assert.Empty(faults);
    }
}

/// <summary>A test that drives <see cref="Chromium"/>.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class BrowserFactAttribute : FactAttribute
{
    public BrowserFactAttribute() =>
        Skip = Chromium.Program is null ? "There is no Chromium on the path; set PROMPTGEN_BROWSER." : null;
}
