using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace EventLedger.Web.Tests;

/// <summary>An identity provider that signs in everyone as one person, and can be made to misbehave.</summary>
internal sealed class StandInProvider : IAsyncDisposable
{
    public const string ClientId = "console";

    private static readonly RSA Key = RSA.Create(2048);
    private static readonly RSA Unpublished = RSA.Create(2048);

    private WebApplication app = null!;

    public string Issuer => app.Urls.Single();

    /// <summary>Those of its ID tokens.</summary>
    public Dictionary<string, object> Claims { get; } = new() { ["sub"] = "248" };

    public bool Forges { get; set; }

    /// <summary>It names an address for pushed authorization requests, which only <see cref="Instead"/> answers.</summary>
    public bool Pushes { get; set; }

    /// <summary>Gives the answer to a request in place of the right one, or null.</summary>
    public Func<HttpRequest, IResult?> Instead { get; set; } = _ => null;

    /// <summary>The query of the last request to sign someone in.</summary>
    public Dictionary<string, string> Asked { get; private set; } = [];

    public static async Task<StandInProvider> Start()
    {
        var provider = new StandInProvider();
        provider.app = await StandIn.Start(async http =>
            await (provider.Instead(http.Request) ?? await provider.Answer(http.Request)).ExecuteAsync(http)
        );
        return provider;
    }

    public string Token(string audience, IDictionary<string, object> claims, string type = "JWT") =>
        new JsonWebTokenHandler().CreateToken(
            new SecurityTokenDescriptor
            {
                Issuer = Issuer,
                Audience = audience,
                TokenType = type,
                Claims = claims,
                SigningCredentials = new(new RsaSecurityKey(Forges ? Unpublished : Key), SecurityAlgorithms.RsaSha256),
            }
        );

    public ValueTask DisposeAsync() => app.DisposeAsync();

    /// <summary>Its code carries the nonce and the PKCE challenge back to it.</summary>
    private async Task<IResult> Answer(HttpRequest request)
    {
        switch (request.Path.Value)
        {
            case "/keys":
                var half = Key.ExportParameters(includePrivateParameters: false);
                var (n, e) = (Base64Url.EncodeToString(half.Modulus), Base64Url.EncodeToString(half.Exponent));
                return Results.Text($$"""{"keys":[{"kty":"RSA","n":"{{n}}","e":"{{e}}"}]}""", "application/json");
            case "/authorize":
                Asked = request.Query.ToDictionary(one => one.Key, one => one.Value.ToString());
                return Results.Redirect(
                    $"{Asked["redirect_uri"]}?state={Asked["state"]}&code={Asked["nonce"]}~{Asked["code_challenge"]}"
                );
            case "/token":
                var form = await request.ReadFormAsync(request.HttpContext.RequestAborted);
                var code = form["code"].ToString().Split('~');
                var proof = Base64Url.EncodeToString(SHA256.HashData(Encoding.ASCII.GetBytes(form["code_verifier"].ToString())));
                var token = Token(ClientId, new Dictionary<string, object>(Claims) { ["nonce"] = code[0] });
                return code[1] == proof && form["redirect_uri"] == Asked["redirect_uri"]
                    ? Results.Text(
                        $$"""{"id_token":"{{token}}","access_token":"unused","token_type":"Bearer"}""",
                        "application/json"
                    )
                    : Results.BadRequest();
            default:
                return Results.Json(
                    new
                    {
                        Issuer,
                        jwks_uri = $"{Issuer}/keys",
                        authorization_endpoint = $"{Issuer}/authorize",
                        token_endpoint = $"{Issuer}/token",
                        pushed_authorization_request_endpoint = Pushes ? $"{Issuer}/push" : null,
                    }
                );
        }
    }
}
