using System.Collections.Concurrent;
using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Extensions;

namespace EventLedger.Web.Tests;

/// <summary>Offers a server at a port and a path prefix of its own, and changes nothing in the answers.</summary>
internal sealed class ReverseProxy : IAsyncDisposable
{
    /// <summary>It is also the path of a page, so a prefix that is left out or doubled cannot pass for right.</summary>
    public const string Prefix = "/log";

    private readonly HttpClient upstream = new(
        new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseProxy = false,
            UseCookies = false,
        }
    );
    private WebApplication app = null!;

    public static IReadOnlyList<IPNetwork> Network { get; } = [IPNetwork.Parse("127.0.0.1/32")];

    public string Root => app.Urls.Single() + Prefix;

    /// <summary>The paths outside the prefix that were asked for.</summary>
    public ConcurrentQueue<string> Strays { get; } = [];

    public static async Task<ReverseProxy> Before(Site site)
    {
        var proxy = new ReverseProxy();
        proxy.app = await StandIn.Start(http => proxy.Pass(http, site.Stranger.Server));
        return proxy;
    }

    public async ValueTask DisposeAsync()
    {
        await app.DisposeAsync();
        upstream.Dispose();
    }

    private async Task Pass(HttpContext http, string server)
    {
        if (!http.Request.Path.StartsWithSegments(Prefix, StringComparison.Ordinal, out var rest))
        {
            // A browser asks for this by itself.
            if (http.Request.Path != "/favicon.ico")
                Strays.Enqueue(http.Request.Path);
            http.Response.StatusCode = StatusCodes.Status204NoContent;
            return;
        }
        using var request = new HttpRequestMessage(
            new(http.Request.Method),
            server + UriHelper.BuildRelative(path: rest, query: http.Request.QueryString)
        );
        if (HttpMethods.IsPost(http.Request.Method))
            request.Content = new StreamContent(http.Request.Body);
        foreach (var (name, values) in http.Request.Headers.Where(header => header.Key != "Host"))
        {
            if (!request.Headers.TryAddWithoutValidation(name, [.. values]))
                request.Content?.Headers.TryAddWithoutValidation(name, [.. values]);
        }
        request.Headers.Add("X-Forwarded-Host", http.Request.Host.Value);
        request.Headers.Add("X-Forwarded-Prefix", Prefix);
        using var answer = await upstream.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, http.RequestAborted);
        http.Response.StatusCode = (int)answer.StatusCode;
        foreach (var (name, values) in answer.Headers.Concat(answer.Content.Headers).Where(one => one.Key != "Transfer-Encoding"))
            http.Response.Headers[name] = values.ToArray();
        await http.Response.Body.FlushAsync(http.RequestAborted);
        await answer.Content.CopyToAsync(http.Response.Body, http.RequestAborted);
    }
}
