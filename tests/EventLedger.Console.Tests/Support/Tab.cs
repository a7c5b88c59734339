using System.Collections.Concurrent;
using Deque.AxeCore.Commons;
using Deque.AxeCore.Playwright;

namespace EventLedger.Web.Tests;

/// <summary>A person at a browser. When the tab is closed, any console error, dialog or request to another host fails the test.</summary>
internal sealed class Tab : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> faults = [];

    public Tab(IPage page)
    {
        Page = page;
        page.Console += (_, message) => Note(message.Type == "error", $"{page.Url}: {message.Text}");
        page.PageError += (_, error) => Note(isFault: true, $"{page.Url}: {error}");
        page.Request += (_, request) => Note(!new Uri(request.Url).IsLoopback, $"It asked for {request.Url}");
        page.Dialog += (_, dialog) =>
        {
            Note(isFault: true, $"A script opened a dialog: {dialog.Message}");
            _ = dialog.DismissAsync();
        };
    }

    public IPage Page { get; }

    public ILocator this[string selector] => Page.Locator(selector);

    public async Task SignIn(string key)
    {
        await Page.GetByLabel("Key").FillAsync(key);
        await Press("Sign in");
        await Expect(this["nav.side"]).ToBeVisibleAsync();
    }

    public Task Press(string button) => Page.GetByRole(AriaRole.Button, new() { Name = button, Exact = true }).ClickAsync();

    public async Task Follow(string link)
    {
        await Page.GetByRole(AriaRole.Link, new() { Name = link }).First.ClickAsync();
        await Page.WaitForLoadStateAsync();
    }

    public async Task Fill(string form, params (string Field, string Text)[] typed)
    {
        foreach (var (field, text) in typed)
            await this[$"#{form}-{field}"].FillAsync(text);
    }

    /// <summary>Previews a form, records it, and waits for the receipt.</summary>
    public async Task Record(string form)
    {
        await this[$"#{form} [value=preview]"].ClickAsync();
        await this[$"#{form} [data-record]:enabled"].ClickAsync();
        await Expect(this[$"#{form} [data-record]"]).ToHaveCountAsync(0);
        await Expect(this["#receipt"]).ToBeVisibleAsync();
    }

    /// <returns>The path at which the download is saved.</returns>
    public async Task<string> Download(ILocator control) =>
        await (await Page.RunAndWaitForDownloadAsync(() => control.ClickAsync())).PathAsync();

    /// <summary>Asks with this person's cookies, but not from the page, so that a refusal is no console error.</summary>
    public Task<IAPIResponse> Get(string path) => Page.APIRequest.GetAsync(path, new() { MaxRedirects = 0 });

    public Task<IAPIResponse> Post(string path, params (string Name, string Value)[] fields)
    {
        var form = Page.APIRequest.CreateFormData();
        Array.ForEach(fields, field => form.Set(field.Name, field.Value));
        return Page.APIRequest.PostAsync(path, new() { Form = form, MaxRedirects = 0 });
    }

    public async Task<(string, string)> Token() => ("token", await this["input[name=token]"].First.InputValueAsync());

    /// <summary>Asserts that axe finds nothing serious or critical on the page as it stands.</summary>
    public async Task IsAccessible()
    {
        var result = await Page.RunAxe(new AxeRunOptions { ResultTypes = [ResultType.Violations], Iframes = false });
        var found = result.Violations.Where(one => one.Impact is "serious" or "critical");
        Assert.Equal("", string.Join('\n', found.Select(one => $"{Page.Url}: {one.Id}: {one.Nodes[0].Html}")));
    }

    /// <summary>Takes a console error that the test has provoked off the list.</summary>
    public void Excuse(string text) =>
        Assert.Contains(text, faults.TryDequeue(out var fault) ? fault : "", StringComparison.Ordinal);

    public async ValueTask DisposeAsync()
    {
        await Page.Context.DisposeAsync();
        Assert.Equal("", string.Join('\n', faults));
    }

    private void Note(bool isFault, string text)
    {
        if (isFault)
            faults.Enqueue(text);
    }
}
