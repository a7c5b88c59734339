using Microsoft.AspNetCore.Http;

namespace EventLedger.Web.Tests;

public sealed class ProviderFailureTests
{
    private const string Discovery = "/.well-known/openid-configuration";
    private const string Unusable = "cannot be reached, or gave an answer that cannot be used";
    private const string Secret = "EVENTLEDGER_OIDC_CLIENT_SECRET";
    private const string Stale = "took too long, was used already";

    /// <param name="pushed">The server calls the provider before it sends the person there.</param>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Each_failure_of_the_exchange_gives_a_page_with_its_remedy_and_one_line_in_the_log(bool pushed)
    {
        static Func<HttpRequest, IResult> Json(int status, string text) =>
            _ => Results.Text(text, "application/json", statusCode: status);
        static Func<HttpRequest, IResult> Back(string query, string? state = null) =>
            request => Results.Redirect($"{request.Query["redirect_uri"]}?state={state ?? request.Query["state"]}&{query}");
        (string Path, Func<HttpRequest, IResult> Answer, string Said)[] failures =
        [
            (Discovery, Json(500, ""), Unusable),
            (Discovery, Json(200, "<html>"), Unusable),
            ("/authorize", Back("error=access_denied"), "was cancelled"),
            ("/authorize", Back($"error=invalid_scope&error_description={new string('x', 3000)}"), "invalid_scope"),
            ("/authorize", Back("code=1", state: "forged"), Stale),
            ("/authorize", Back("code=1", state: ""), Stale),
            ("/authorize", Back(""), Unusable),
            ("/token", Json(400, """{"error":"invalid_client"}"""), Secret),
            ("/token", Json(401, """{"error":"access_denied"}"""), Secret),
            ("/token", Json(400, """{"error":"invalid_grant"}"""), "invalid_grant"),
            ("/token", _ => Results.Text("<html>", "text/html", statusCode: 502), Unusable),
            ("/token", Json(200, "<html>"), Unusable),
            ("/token", Json(200, """{"id_token":"a.b.c","access_token":"a"}"""), Unusable),
        ];
        using var desk = Launched();
        await using var provider = await StandInProvider.Start();
        provider.Pushes = pushed;
        if (pushed)
            failures = [.. failures.Where(one => one.Path == "/token").Select(one => one with { Path = "/push" })];
        using var server = new Tool(
            desk,
            $"serve --urls http://127.0.0.1:0 --oidc-authority {provider.Issuer} --oidc-audience ledger",
            ("EVENTLEDGER_OIDC_CLIENT_ID", StandInProvider.ClientId)
        );
        List<string> Logged() => [.. server.Output.Where(line => !line.Contains("\"Information\"", StringComparison.Ordinal))];

        foreach (var (at, (path, answer, said)) in failures.Index())
        {
            using var person = new Visitor();
            provider.Instead = request => request.Path == path ? answer(request) : null;

            var page = await person.Open($"{await server.Address}/sign-in/provider");

            Assert.True(page.Contains(said, StringComparison.Ordinal), $"Case {at.Plain()}: {page}");
            await Tool.Until(() => Logged().Count > at);
            Assert.Contains(said, Logged()[at], StringComparison.Ordinal);
            Assert.InRange(Logged()[at].Length, 0, 3000);
        }
    }
}
