using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Http;

namespace EventLedger.Web.Tests;

public sealed class OidcTests
{
    [Fact]
    public async Task A_token_admits_the_person_whose_grant_names_its_subject_and_only_if_it_is_sound()
    {
        using var desk = Launched();
        using RSA key = RSA.Create(2048),
            forged = RSA.Create(2048);
        await using var provider = await StandIn.Start(http => Publish(http, key));
        var issuer = provider.Urls.Single();
        await using var site = await Site.On(desk, options => options with { Oidc = new(new(issuer), "ledger") });
        desk.Run("access grant clerk operator --oidc-subject 248");
        var sound = new Claims(issuer, "ledger", "248", DateTimeOffset.UtcNow.AddHours(1).ToUnixTimeSeconds(), ["administrator"]);
        Client With(Claims claims, RSA? signer) => site.Stranger with { Bearer = Token(claims, signer) };

        (await With(sound, key).Upload("imports", "files", Prices(Tuesday, "A=101"))).Is(200);
        Assert.Equal("clerk", desk.Table("log --limit 1")[0]["actor"]);
        (await With(sound, key).Get("access")).Is(403);

        (await With(sound, forged).Get("me")).Is(401);
        (await With(sound, signer: null).Get("me")).Is(401);
        (await With(sound with { Aud = "another" }, key).Get("me")).Is(401);
        (await With(sound with { Iss = issuer + "/another" }, key).Get("me")).Is(401);
        (await With(sound with { Exp = sound.Exp - 7200 }, key).Get("me")).Is(401);
        (await With(sound with { Sub = "clerk" }, key).Get("me")).Is(401);
        desk.Run("access revoke clerk");
        (await With(sound, key).Get("me")).Is(401);
    }

    [Fact]
    public async Task Keys_still_work_while_the_provider_is_failing()
    {
        using var desk = Launched();
        using var key = RSA.Create(2048);
        await using var provider = await StandIn.Start(http => Results.StatusCode(500).ExecuteAsync(http));
        await using var site = await Site.On(desk, options => options with { Oidc = new(new(provider.Urls.Single()), "ledger") });
        var clerk = site.As("clerk", "operator --oidc-subject 248");
        var token = Token(
            new(provider.Urls.Single(), "ledger", "248", DateTimeOffset.UtcNow.AddHours(1).ToUnixTimeSeconds(), []),
            key
        );

        (await (clerk with { Bearer = token }).Get("me")).Is(401);
        (await clerk.Get("me")).Is(200);
    }

    private static Task Publish(HttpContext http, RSA key)
    {
        var (issuer, half) = ($"http://{http.Request.Host}", key.ExportParameters(includePrivateParameters: false));
        return http.Response.WriteAsync(
            http.Request.Path == "/keys"
                ? $$"""{"keys":[{"kty":"RSA","kid":"1","n":"{{Base64Url.EncodeToString(half.Modulus)}}","e":"{{Base64Url.EncodeToString(half.Exponent)}}"}]}"""
                : $$"""{"issuer":"{{issuer}}","jwks_uri":"{{issuer}}/keys"}""",
            http.RequestAborted
        );
    }

    private static string Token(Claims claims, RSA? signer)
    {
        static string Part(object value) =>
            Base64Url.EncodeToString(JsonSerializer.SerializeToUtf8Bytes(value, JsonSerializerOptions.Web));
        var signed = $"{Part(new { Alg = signer is null ? "none" : "RS256", Kid = "1" })}.{Part(claims)}";
        return $"{signed}.{Base64Url.EncodeToString(signer?.SignData(Encoding.ASCII.GetBytes(signed), HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1))}";
    }

    private sealed record Claims(string Iss, string Aud, string Sub, long Exp, string[] Roles);
}
