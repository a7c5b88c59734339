using EventLedger.Web.Tests;

[assembly: AssemblyFixture(typeof(Chromium))]

namespace EventLedger.Web.Tests;

/// <summary>One browser for all the tests: the system's own, or the one that EVENTLEDGER_CHROMIUM names.</summary>
public sealed class Chromium : IAsyncLifetime
{
    /// <summary>Only keeps a broken page from hanging the run.</summary>
    private const float Patience = 60_000;

    private IPlaywright playwright = null!;
    private IBrowser browser = null!;

    public async ValueTask InitializeAsync()
    {
        SetDefaultExpectTimeout(Patience);
        playwright = await Playwright.CreateAsync();
        browser = await playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = Environment.GetEnvironmentVariable("EVENTLEDGER_CHROMIUM") ?? "/usr/bin/chromium" }
        );
    }

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        playwright.Dispose();
    }

    /// <summary>With cookies of its own.</summary>
    internal async Task<Tab> Open(string server, bool scripts = true)
    {
        var context = await browser.NewContextAsync(new() { BaseURL = server, JavaScriptEnabled = scripts });
        context.SetDefaultTimeout(Patience);
        return new(await context.NewPageAsync());
    }

    internal async Task<Tab> SignIn(Client person, bool scripts = true)
    {
        var tab = await Open(person.Server, scripts);
        await tab.Page.GotoAsync("/sign-in");
        await tab.SignIn(person.Bearer!);
        return tab;
    }
}
