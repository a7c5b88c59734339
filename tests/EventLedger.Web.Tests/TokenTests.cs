namespace EventLedger.Web.Tests;

/// <summary>Which of the tokens that a provider has signed for the API's audience admit someone, and whom.</summary>
public sealed class TokenTests
{
    /// <summary>The type in the header, and the claims beside iss, aud, sub and the times.</summary>
    private static readonly (string Provider, string Type, string Claims)[] AccessTokens =
    [
        ("plain", "JWT", ""),
        ("plain, with a name", "JWT", "name email roles"),
        ("RFC 9068", "at+jwt", "client_id jti auth_time amr nonce"),
        ("Keycloak", "JWT", "typ=Bearer azp scope sid auth_time"),
        ("Keycloak, older", "JWT", "typ=Bearer azp nonce session_state"),
        ("Entra ID v1", "JWT", "appid appidacr amr scp oid tid"),
        ("Entra ID v1, a program", "JWT", "appid appidacr roles oid tid"),
        ("Entra ID v2", "JWT", "azp azpacr scp oid tid sid"),
        ("Entra ID v2, a program", "JWT", "azp azpacr oid tid"),
        ("Azure AD B2C", "JWT", "azp scp nonce"),
        ("Auth0", "JWT", "azp scope"),
        ("Auth0, a program", "JWT", "azp gty"),
        ("Okta", "JWT", "cid uid scp auth_time"),
    ];

    private static readonly (string Provider, string Type, string Claims)[] IdTokens =
    [
        ("any, asked with a nonce", "JWT", "nonce azp"),
        ("any, sent with a code", "JWT", "c_hash"),
        ("typed in its header", "id_token+jwt", ""),
        ("typed by token_use", "JWT", "token_use=id"),
        ("Keycloak", "JWT", "typ=ID azp"),
        ("Entra ID v1", "JWT", "amr oid tid upn"),
        ("Entra ID v2", "JWT", "oid tid roles"),
        ("Auth0", "JWT", "sid name"),
        ("Okta", "JWT", "amr idp auth_time at_hash"),
        ("glewlwyd, with its scopes", "JWT", "azp at_hash scope"),
    ];

    [Fact]
    public async Task Access_tokens_of_each_shape_are_taken_and_id_tokens_are_not()
    {
        using var desk = Launched();
        await using var provider = await StandInProvider.Start();
        await using var site = await Site.On(desk, options => options with { Oidc = new(new(provider.Issuer), "ledger") });
        desk.Run("access grant clerk operator --oidc-subject 248");

        foreach (var shape in AccessTokens.Concat(IdTokens))
        {
            var claims = Desk.Words($"sub=248 {shape.Claims}")
                .Select(claim => claim.Split('='))
                .ToDictionary(claim => claim[0], object (claim) => claim[^1]);
            var answer = await (site.Stranger with { Bearer = provider.Token("ledger", claims, shape.Type) }).Get("me");
            var isId = IdTokens.Contains(shape);
            Assert.Equal(
                (shape, isId ? 401 : 200, isId),
                (shape, answer.Status, answer.Text.Contains("an ID token", StringComparison.Ordinal))
            );
        }
    }

    [Theory]
    [InlineData("-hAb_9", "=-hAb_9")]
    [InlineData("auth0|1", " 'auth0|1'")]
    [InlineData("o'x --y $(z)", @" 'o'\''x --y $(z)'")]
    public async Task The_step_that_enrols_a_subject_keeps_it_one_word(string subject, string written)
    {
        using var desk = Launched();
        await using var provider = await StandInProvider.Start();
        await using var site = await Site.On(desk, options => options with { Oidc = new(new(provider.Issuer), "ledger") });
        var person = site.Stranger with
        {
            Bearer = provider.Token("ledger", new Dictionary<string, object> { ["sub"] = subject }),
        };

        var problem = Assert.Single(Desk.Rows((await person.Get("me")).Is(401).Json, "problems"));

        Assert.Equal(subject, problem["value"]);
        Assert.EndsWith($"access grant NAME ROLE --oidc-subject{written}`", problem["remedy"], StringComparison.Ordinal);
        provider.Forges = true;
        var forged = person with { Bearer = provider.Token("ledger", new Dictionary<string, object> { ["sub"] = subject }) };
        Assert.DoesNotContain("access grant", (await forged.Get("me")).Is(401).Text, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_chosen_claim_names_the_person_in_the_api_and_on_the_pages()
    {
        using var desk = Launched();
        await using var provider = await StandInProvider.Start();
        using var server = new Tool(
            desk,
            $"serve --urls http://127.0.0.1:0 --oidc-authority {provider.Issuer} --oidc-audience ledger --oidc-claim oid",
            ("EVENTLEDGER_OIDC_CLIENT_ID", StandInProvider.ClientId)
        );
        desk.Run("access grant other administrator --oidc-subject 248");
        desk.Run("access grant clerk operator --oidc-subject=-h7");
        (object? Claim, int Status, string Said)[] cases =
        [
            (null, 401, "has no oid claim"),
            ("", 401, "not one text"),
            ("a\nb", 401, "not one text"),
            (new string('x', 256), 401, "not one text"),
            ((string[])["-h7", "8"], 401, "not one text"),
            (new string('x', 255), 401, $"--oidc-subject {new string('x', 255)}"),
            ("-h7", 200, "clerk"),
        ];

        foreach (var (claim, status, said) in cases)
        {
            using var person = new Visitor();
            if (claim is not null)
                provider.Claims["oid"] = claim;
            var program = new Client(await server.Address, provider.Token("ledger", provider.Claims));
            Assert.Contains(said, (await program.Get("me")).Is(status).Text, StringComparison.Ordinal);
            Assert.Contains(said, await person.Open($"{program.Server}/sign-in/provider"), StringComparison.Ordinal);
        }
        Assert.Equal("openid profile", provider.Asked["scope"]);
    }
}
