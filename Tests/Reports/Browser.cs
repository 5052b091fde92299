using PuppeteerSharp;

namespace PiisDsl.Tests.Reports;

/// <summary>One headless Chromium for a test class. It is found by PIISDSL_CHROMIUM or on the PATH, and never downloaded.</summary>
public sealed class Browser : IAsyncLifetime
{
    const string NoLookups = "--host-resolver-rules=\"MAP * ~NOTFOUND\"";

    IBrowser browser;

    public static string Executable { get; } = Environment.GetEnvironmentVariable("PIISDSL_CHROMIUM")
        ?? Exports.Tools.Find("chromium") ?? Exports.Tools.Find("google-chrome");

    public async Task InitializeAsync()
    {
        if (Executable is null)
            return;

        // Chromium refuses to start as root with its sandbox on.
        string[] sandbox = Environment.IsPrivilegedProcess ? ["--no-sandbox"] : [];
        browser = await Puppeteer.LaunchAsync(new LaunchOptions
        {
            ExecutablePath = Executable,
            Args = [.. sandbox, "--disable-gpu", "--disable-quic", "--disable-component-update", NoLookups],
            Timeout = 120_000,
        });
    }

    public async Task DisposeAsync()
    {
        if (browser is not null)
            await browser.DisposeAsync();
    }

    /// <summary>Shows a verdict offline. Script errors and requests, of which there should be none, go to the list.</summary>
    public Task<IPage> Open(Verdict verdict, List<string> trouble) => Open(verdict.ToHtml(), trouble);

    public async Task<IPage> Open(string html, List<string> trouble)
    {
        var page = await browser.NewPageAsync();
        page.PageError += (_, error) => trouble.Add(error.Message);
        page.Request += (_, request) => trouble.Add(request.Request.Url);
        await page.SetViewportAsync(new ViewPortOptions { Width = 1100, Height = 700 });
        await page.SetOfflineModeAsync(true);
        await page.SetContentAsync(html);
        return page;
    }
}

public sealed class BrowserFactAttribute : FactAttribute
{
    public BrowserFactAttribute() =>
        Skip = Browser.Executable is null ? "Chromium is not on the PATH, and PIISDSL_CHROMIUM is not set." : null;
}
