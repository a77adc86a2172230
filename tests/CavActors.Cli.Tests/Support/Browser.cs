using System.Collections.Concurrent;
using PuppeteerSharp;

namespace CavActors.Cli.Tests;

/// <summary>A page in headless Chromium, and all that went wrong in it.</summary>
internal sealed class Browser(IBrowser chromium, IPage page) : IAsyncDisposable
{
    private const int PatienceMs = 60_000;

    public IPage Page => page;

    public ConcurrentQueue<string> Faults { get; } = [];

    /// <param name="origin">A request for anything elsewhere is a fault, since pages must work offline.</param>
    /// <param name="widthPx">Of the window.</param>
    public static async Task<Browser> StartAsync(string origin, int widthPx = 1_366)
    {
        var chromium = await Puppeteer.LaunchAsync(new LaunchOptions
        {
            ExecutablePath = Workspace.Chromium,
            Timeout = PatienceMs,
            DefaultViewport = new ViewPortOptions { Width = widthPx, Height = 800 },

            // Chromium does not start as root with its sandbox.
            Args = ["--disable-gpu", "--disable-quic", "--disable-component-update", .. Environment.IsPrivilegedProcess
                ? ["--no-sandbox"]
                : Array.Empty<string>()],
        });
        var browser = new Browser(chromium, await chromium.NewPageAsync());
        browser.Page.DefaultTimeout = PatienceMs;
        browser.Page.Console += (_, logged) => browser.Faults.Enqueue(logged.Message.Text);
        browser.Page.PageError += (_, thrown) => browser.Faults.Enqueue(thrown.Message);
        browser.Page.Dialog += (_, shown) => browser.Faults.Enqueue($"A dialog opened: {shown.Dialog.Message}");
        browser.Page.Request += (_, sent) =>
        {
            if (!sent.Request.Url.StartsWith(origin, StringComparison.Ordinal)
                && !sent.Request.Url.StartsWith("data:", StringComparison.Ordinal))
            {
                browser.Faults.Enqueue($"A request went to {sent.Request.Url}");
            }
        };
        return browser;
    }

    public Task UntilAsync(string expression) => page.WaitForExpressionAsync(expression);

    public Task UntilTextAsync(string text) => page.WaitForFunctionAsync("text => document.body.textContent.includes(text)", text);

    public async Task ClickTextAsync(string tag, string text)
    {
        var found = await page.WaitForFunctionAsync(
            "(tag, text) => [...document.querySelectorAll(tag)].find(node => node.textContent === text)", tag, text);
        await ((IElementHandle)found).ClickAsync();
    }

    public Task<string[]> TextsAsync(string selector) =>
        page.EvaluateFunctionAsync<string[]>("selector => [...document.querySelectorAll(selector)].map(node => node.textContent)",
            selector);

    public ValueTask DisposeAsync() => chromium.DisposeAsync();
}
