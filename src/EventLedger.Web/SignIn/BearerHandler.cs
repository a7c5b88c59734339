using System.Security.Claims;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.Extensions.Options;

namespace EventLedger.Web;

/// <summary>Signs in the sender of <c>Authorization: Bearer</c>, with an API key or an OIDC access token.</summary>
internal sealed class BearerHandler(
    IOptionsMonitor<AuthenticationSchemeOptions> options,
    ILoggerFactory logger,
    UrlEncoder encoder,
    ServerOptions server,
    Doorkeeper doorkeeper
) : AuthenticationHandler<AuthenticationSchemeOptions>(options, logger, encoder)
{
    public const string Name = "Api";

    private const string Tokens = "ApiTokens";
    private const string Prefix = "Bearer ";

    /// <summary>Why a token that the provider did sign is not enough. A handler lasts for one request.</summary>
    private Problem? refused;

    public static void Register(IServiceCollection services, OidcOptions? oidc)
    {
        var schemes = services
            .AddAuthentication()
            .AddScheme<AuthenticationSchemeOptions, BearerHandler>(Name, configureOptions: null);
        if (oidc is not null)
            schemes.AddJwtBearer(Tokens, jwt => Trust(jwt, oidc));
    }

    /// <summary>Under the API only the header counts. A cookie would let another site send commands through a browser.</summary>
    public static async Task Identify(HttpContext http, RequestDelegate next)
    {
        if (http.Request.Path.StartsWithSegments(ApiSetup.Root, StringComparison.OrdinalIgnoreCase))
            http.User = (await http.AuthenticateAsync(Name)).Principal ?? new(new ClaimsIdentity());
        await next(http);
    }

    protected override async Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        if (Request.Headers.Authorization is not [{ } header] || !header.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase))
            return AuthenticateResult.NoResult();
        var credential = header[Prefix.Length..].Trim();
        var user = credential.StartsWith(ApiKey.Prefix, StringComparison.Ordinal)
            ? await doorkeeper.AdmitKey(credential, Name, Context.RequestAborted)
            : await AdmitToken();
        return user is null ? AuthenticateResult.Fail(Doorkeeper.Stranger.Fault) : AuthenticateResult.Success(new(user, Name));
    }

    protected override Task HandleChallengeAsync(AuthenticationProperties properties)
    {
        Response.Headers.WWWAuthenticate = "Bearer";
        var problem = refused
            ?? Doorkeeper.Stranger with
            {
                Remedy = "Send 'Authorization: Bearer KEY'; an administrator issues keys",
            };
        return Problems.AsWritten(StatusCodes.Status401Unauthorized, problem).ExecuteAsync(Context);
    }

    private static void Trust(JwtBearerOptions jwt, OidcOptions oidc)
    {
        (jwt.Authority, jwt.Audience) = (oidc.Authority.OriginalString, oidc.Audience);
        (jwt.RequireHttpsMetadata, jwt.MapInboundClaims) = (!oidc.Authority.IsLoopback, false);
        jwt.BackchannelTimeout = TimeSpan.FromSeconds(10);
        jwt.TokenValidationParameters.ClockSkew = TimeSpan.FromMinutes(1);
    }

    /// <summary>Of a token's claims only the subject counts: what a person may do is in the log.</summary>
    private async Task<ClaimsPrincipal?> AdmitToken()
    {
        if (server.Oidc is null)
            return null;
        var token = await Context.AuthenticateAsync(Tokens);
        if (!token.Succeeded)
        {
            Logger.TokenRefused(token.Failure?.GetType().Name ?? "It is blank");
            return null;
        }
        var named = IdTokens.IsOne(new(token.Properties!.GetTokenValue("access_token")))
            ? IdTokens.Refusal
            : Subject.Of(token.Principal, server.Oidc.Claim);
        if (named.Refused(out var refusal, out var subject))
        {
            refused = refusal.Problems[0];
            Logger.TokenRefused(refused.Fault);
            return null;
        }
        if (await doorkeeper.AdmitSubject(subject.Value, Name, Context.RequestAborted) is { } user)
            return user;
        Logger.NotEnrolled(subject.Claim, subject.Value);
        refused = new(
            "The token is valid, but no grant names its subject",
            $"Ask an administrator to run `{subject.Enrolment}`",
            subject.Claim,
            subject.Value
        );
        return null;
    }
}
