using System.Net;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.HttpOverrides;

namespace EventLedger.Web;

/// <summary>Takes the sender, scheme, host and path prefix of a request from a trusted proxy.</summary>
/// <remarks>
/// Code writes its addresses from the server's own root. The prefix is put before them on the way out: here for a
/// redirection, and in <see cref="Pages.Prefixing"/> for a page.
/// </remarks>
internal static partial class Proxies
{
    private const int LongestPrefix = 200;

    /// <summary>Nothing that could name another host, climb out of the prefix, or need escaping in a header or in markup.</summary>
    [GeneratedRegex(@"\A(/(?!\.\.?(/|\z))[A-Za-z0-9._~-]+)*/?\z", RegexOptions.ExplicitCapture, matchTimeoutMilliseconds: 1000)]
    private static partial Regex PlainPath { get; }

    public static void UseProxies(this WebApplication app, IReadOnlyList<System.Net.IPNetwork> networks)
    {
        // To the framework, an empty list means that everyone is trusted.
        if (networks.Count == 0)
            return;
        var forwarding = new ForwardedHeadersOptions
        {
            ForwardedHeaders =
                ForwardedHeaders.XForwardedFor | ForwardedHeaders.XForwardedProto | ForwardedHeaders.XForwardedHost,
        };
        forwarding.KnownProxies.Clear();
        forwarding.KnownIPNetworks.Clear();
        foreach (var network in networks)
            forwarding.KnownIPNetworks.Add(network);
        app.Use((http, next) => IsIn(networks, http.Connection.RemoteIpAddress) ? TakePrefix(http, next) : next(http));
        app.UseForwardedHeaders(forwarding);
    }

    private static bool IsIn(IReadOnlyList<System.Net.IPNetwork> networks, IPAddress? sender) =>
        sender is not null
        && networks.Any(network =>
            network.Contains(sender) || (sender.IsIPv4MappedToIPv6 && network.Contains(sender.MapToIPv4()))
        );

    /// <summary>The framework would take any prefix that starts with a slash, and //host is one.</summary>
    private static Task TakePrefix(HttpContext http, RequestDelegate next)
    {
        // As with the other headers, the last value is the nearest proxy's own.
        var prefix = http.Request.Headers[ForwardedHeadersDefaults.XForwardedPrefixHeaderName].ToString().Split(',')[^1].Trim();
        if (prefix.Length > LongestPrefix || !PlainPath.IsMatch(prefix))
            return Problems
                .Of(
                    StatusCodes.Status400BadRequest,
                    new Problem(
                        $"The proxy's X-Forwarded-Prefix is not a plain path of at most {LongestPrefix.Plain()} characters",
                        "Have it send one such as /ledger, with only letters, digits and . _ ~ - between single slashes"
                    )
                )
                .ExecuteAsync(http);
        http.Request.PathBase = prefix = prefix.TrimEnd('/');
        http.Response.OnStarting(() =>
        {
            if (http.Response.Headers.Location is [['/', ..] path])
                http.Response.Headers.Location = prefix + path;
            return Task.CompletedTask;
        });
        return next(http);
    }
}
