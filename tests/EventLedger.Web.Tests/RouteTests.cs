using System.Text.RegularExpressions;
using EventLedger.Application;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace EventLedger.Web.Tests;

/// <summary>Walks the endpoints that the server really has. A new one fails here until someone has said who may use it.</summary>
public sealed partial class RouteTests
{
    private const string Staff = "operator approver auditor administrator";

    private static readonly string[] Open =
    [
        "/sign-in",
        "/sign-in/link",
        "/sign-in/provider",
        "/assets/{name}",
        "/health",
        "/api/openapi.json",
        "/api/reference/{documentName?}",
        "/api/reference/scalar.js",
        "/api/reference/scalar.aspnetcore.js",
        "/api/reference/favicon.svg",
    ];

    /// <summary>Written from docs/api.md, not from the server's own table.</summary>
    private static readonly (string Roles, string Method, string Paths)[] Allowed =
    [
        (
            $"{Staff} regulator",
            "GET",
            """
            me indices levels settlements rules complaints checkpoint signing-key indices/*/levels indices/*/composition
            indices/*/explanation indices/*/divisors indices/*/dividends indices/*/daily indices/*/pack intraday/levels intraday/stream
            """
        ),
        ($"{Staff} regulator", "POST", "indices/*/comparison"),
        (
            Staff,
            "GET",
            """
            status differences events events/* feed export instruments instruments/*/prices instruments/*/history
            instruments/*/free-float actions proposals proposals/* doubts checks changes changes/* complaints/* documents
            documents/* reviews reviews/*/proposal indices/*/coming-composition
            """
        ),
        (Staff, "POST", "verification backtest"),
        (
            "operator",
            "POST",
            """
            imports facts/* facts/*/withdrawal actions actions/*/amendment actions/*/withdrawal actions/*/ruling close
            instruments/*/reassessment proposals/*/confirmation proposals/*/rejection restatements reviews/*/inclusions
            reviews/*/exclusions intraday/trades intraday/decisions indices/*/retraction indices/*/cessation
            """
        ),
        (
            "operator approver",
            "POST",
            "reviews/*/approval changes/*/rejection complaints complaints/*/investigation complaints/*/resolution documents"
        ),
        ("approver", "POST", "changes/*/approval"),
        ("auditor administrator", "GET", "access"),
        (
            "administrator",
            "POST",
            "four-eyes checks rebuild access/people/*/grant access/people/*/revocation access/people/*/keys access/keys/*/revocation"
        ),
    ];

    [Fact]
    public async Task Every_route_of_the_api_admits_the_roles_that_it_should_and_no_other()
    {
        using var desk = Launched();
        await using var site = await Site.On(desk);
        var people = Words
            .All<Role>()
            .ToDictionary(role => role, role => site.As(role, role == "regulator" ? "regulator --indices TWO" : role));
        var expected = Allowed.SelectMany(row =>
            Desk.Words(row.Paths)
                .Select(path => $"{row.Method} {path}: {string.Join(' ', Words.All<Role>().Where(row.Roles.Contains))}")
        );

        var found = new List<string>();
        foreach (
            var (method, endpoint) in Endpoints(site)
                .Where(one =>
                    one.Endpoint.RoutePattern.RawText is { } path
                    && path.StartsWith("/api/v1/", StringComparison.Ordinal)
                    && path != "/api/v1/{**path}"
                )
        )
        {
            var (path, admitted) = (endpoint.RoutePattern.RawText!["/api/v1/".Length..], new List<string>());
            foreach (var (role, client) in people)
            {
                var answer = await client.Send(method, Filled(path));
                Assert.True(answer.Status is not (401 or >= 500), $"{role}: {method} {path}: {answer.Text}");
                if (answer.Status != 403)
                    admitted.Add(role);
            }
            found.Add($"{method} {Part().Replace(path, "*")}: {string.Join(' ', admitted)}");
        }

        Assert.Empty(found.Except(expected));
        Assert.Empty(expected.Except(found));
    }

    [Fact]
    public async Task A_stranger_gets_nothing_but_what_is_listed_as_open()
    {
        using var desk = Launched();
        await using var site = await Site.On(desk, options =>
            options with
            {
                Proxies = [System.Net.IPNetwork.Parse("127.0.0.1/32")],
            }
        );
        var key = site.As("operator", Staff).Bearer!;
        var (before, all) = (
            desk.Position,
            Endpoints(site).ToLookup(one => one.Endpoint.Metadata.GetMetadata<IAllowAnonymous>() is null)
        );

        Assert.Empty(all[false].Select(one => PathOf(one.Endpoint)).Except(Open));
        foreach (var (at, (method, endpoint)) in all[true].Index())
        {
            foreach (var bearer in new[] { null, key[..^1] + (key[^1] == '0' ? '1' : '0'), "a.b.c" })
            {
                // Each route is tried under another name, to stay within a stranger's rate.
                var stranger = site.Stranger.With("X-Forwarded-For", $"192.0.2.{(at % 200).Plain()}") with { Bearer = bearer };
                var answer = await stranger.Send(method, Filled(PathOf(endpoint)));
                var sentToSignIn =
                    answer.Status == 302 && answer.Headers["Location"].Contains("/sign-in", StringComparison.Ordinal);
                Assert.True(answer.Status == 401 || sentToSignIn, $"{method} {PathOf(endpoint)} gave {answer.Status.Plain()}");
            }
        }
        Assert.Equal(before, desk.Position);
    }

    [Fact]
    public void Every_request_has_a_route_or_a_reason_for_having_none()
    {
        var requests = typeof(ILedgerRequest)
            .Assembly.GetExportedTypes()
            .Where(type => !type.IsAbstract && type.IsAssignableTo(typeof(ILedgerRequest)));
        var routed = Routes.All.Select(route => route.Request).ToHashSet();

        Assert.Empty(requests.Except(routed).Except(Routes.Elsewhere.Keys).Select(type => type.Name));
        Assert.Empty(routed.Intersect(Routes.Elsewhere.Keys));
    }

    [Fact]
    public async Task A_request_that_no_rule_names_is_denied_even_to_someone_with_every_role()
    {
        using var desk = Launched();
        await using var site = await Site.On(desk);
        var (services, cancellation) = (site.App.Services, TestContext.Current.CancellationToken);
        var user = await services
            .GetRequiredService<Doorkeeper>()
            .AdmitKey(site.As("everyone", Staff).Bearer!, "test", cancellation);

        var reply = await services
            .GetRequiredService<Gateway>()
            .Send(user!, new Restore(desk.PathOf("log.jsonl")), cancellation: cancellation);

        Assert.True(reply.Denied);
        Assert.False(
            (await services.GetRequiredService<Gateway>().Send(user!, new ShowStatus(), cancellation: cancellation)).Denied
        );
    }

    private static string PathOf(RouteEndpoint endpoint) => "/" + endpoint.RoutePattern.RawText!.TrimStart('/');

    private static IEnumerable<(string Method, RouteEndpoint Endpoint)> Endpoints(Site site) =>
        site
            .App.Services.GetRequiredService<EndpointDataSource>()
            .Endpoints.Cast<RouteEndpoint>()
            .SelectMany(endpoint =>
                (endpoint.Metadata.GetMetadata<IHttpMethodMetadata>()?.HttpMethods ?? ["GET", "POST"]).Select(method =>
                    (method, endpoint)
                )
            );

    private static string Filled(string path) =>
        Part()
            .Replace(path, part => part.Value.Trim('{', '}', '?').Split(':')[0] switch
                {
                    "code" or "family" => "TWO",
                    "kind" => "close",
                    "date" => Monday,
                    _ => "1",
                });

    [GeneratedRegex("{[^}]*}", RegexOptions.None, matchTimeoutMilliseconds: 5000)]
    private static partial Regex Part();
}
