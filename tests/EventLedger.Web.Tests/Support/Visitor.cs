using System.Net;

namespace EventLedger.Web.Tests;

/// <summary>Keeps cookies and follows redirections, as a browser does.</summary>
internal sealed class Visitor : IDisposable
{
    public HttpClient Http { get; } = new(new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = false });

    /// <summary>The markup of the page on which it ends, with its characters unescaped.</summary>
    /// <param name="onTheWay">May change each address to which it is sent.</param>
    public async Task<string> Open(string address, Func<string, string>? onTheWay = null)
    {
        for (var hops = 0; hops < 10; hops++)
        {
            Assert.True(new Uri(address).IsLoopback, address);
            using var answer = await Http.GetAsync(address, TestContext.Current.CancellationToken);
            var page = await answer.Content.ReadAsStringAsync(TestContext.Current.CancellationToken);
            if (answer.Headers.Location is not { } next)
            {
                Assert.True(answer.StatusCode == HttpStatusCode.OK, $"{address}: {answer.StatusCode} {page}");
                return WebUtility.HtmlDecode(page);
            }
            address = new Uri(new(address), next).AbsoluteUri;
            address = onTheWay?.Invoke(address) ?? address;
        }
        throw new InvalidOperationException($"It goes round in circles at {address}");
    }

    public void Dispose() => Http.Dispose();
}
