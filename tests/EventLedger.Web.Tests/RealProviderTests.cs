using Microsoft.IdentityModel.JsonWebTokens;

namespace EventLedger.Web.Tests;

/// <summary>The built tool against a real identity provider.</summary>
public sealed class RealProviderTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_person_is_shown_their_subject_and_once_enrolled_reaches_the_pages_and_the_api(bool pushed)
    {
        using var provider = await Glewlwyd.Start(pushed);
        using var desk = Launched();
        using var server = await Serve(desk, provider, provider.Secret);
        using var person = new Visitor();
        await provider.LogIn(person);
        var start = $"{await server.Address}/sign-in/provider?to=/log";
        var program = new Client(await server.Address, await provider.Token("access_token", Glewlwyd.Ledger));
        var idToken = await provider.Token("id_token", "openid");
        var subject = new JsonWebToken(idToken).Subject;
        var step = $"access grant NAME ROLE --oidc-subject {subject}";

        Assert.Contains(step, await person.Open(start, Glewlwyd.Continue), StringComparison.Ordinal);
        Assert.Contains(step, (await program.Get("me")).Is(401).Text, StringComparison.Ordinal);
        await Tool.Until(() => server.Output.Count(line => line.Contains(subject, StringComparison.Ordinal)) == 2);
        desk.Run($"access grant ada auditor --oidc-subject {subject}");

        var page = await person.Open(start, Glewlwyd.Continue);
        Assert.Contains("<h1>Log</h1>", page, StringComparison.Ordinal);
        Assert.Contains("<strong>ada</strong>", page, StringComparison.Ordinal);
        Assert.Equal("ada", (await program.Get("me")).Is(200).Json.GetProperty("person").GetString());
        Assert.Equal([Glewlwyd.Ledger], new JsonWebToken(idToken).Audiences);
        Assert.Contains("ID token", (await (program with { Bearer = idToken }).Get("me")).Is(401).Text, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_wrong_secret_and_a_provider_that_has_stopped_are_explained_and_logged(bool pushed)
    {
        const string Wrong = "not-the-secret";
        using var provider = await Glewlwyd.Start(pushed);
        using var desk = Launched();
        using var server = await Serve(desk, provider, Wrong);
        using var person = new Visitor();
        await provider.LogIn(person);
        var start = $"{await server.Address}/sign-in/provider";
        async Task IsExplained(string said, Func<string, string> onTheWay)
        {
            Assert.Contains(said, await person.Open(start, onTheWay), StringComparison.Ordinal);
            await Tool.Until(() => server.Output.Any(line => line.Contains(said, StringComparison.Ordinal)));
        }

        await IsExplained("must check EVENTLEDGER_OIDC_CLIENT_ID and EVENTLEDGER_OIDC_CLIENT_SECRET", Glewlwyd.Continue);
        if (pushed)
            provider.Stop();
        await IsExplained("cannot be reached", address =>
        {
            if (new Uri(address).AbsolutePath == "/sign-in/callback")
                provider.Stop();
            return Glewlwyd.Continue(address);
        });

        Assert.DoesNotContain(server.Output, line =>
            line.Contains(Wrong, StringComparison.Ordinal) || line.Contains("\"Exception\"", StringComparison.Ordinal)
        );
    }

    private static async Task<Tool> Serve(Desk desk, Glewlwyd provider, string secret)
    {
        var server = new Tool(
            desk,
            $"serve --urls http://127.0.0.1:0 --oidc-authority {provider.Issuer} --oidc-audience {Glewlwyd.Ledger}",
            ("EVENTLEDGER_OIDC_CLIENT_ID", Glewlwyd.Ledger),
            ("EVENTLEDGER_OIDC_CLIENT_SECRET", secret)
        );
        try
        {
            await provider.Register($"{await server.Address}/sign-in/callback");
            return server;
        }
        catch
        {
            server.Dispose();
            throw;
        }
    }
}
