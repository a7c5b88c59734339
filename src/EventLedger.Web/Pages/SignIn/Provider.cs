using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;

namespace EventLedger.Web.Pages;

/// <summary>Why a sign-in through the provider ended on the sign-in page.</summary>
/// <param name="To">Where the person was going.</param>
/// <param name="Unenrolled">Who they are, if all that they lack is a grant.</param>
internal sealed record TurnedAway(Problem Problem, string? To, Subject? Unenrolled = null);

/// <summary>Signs in to the pages through the identity provider, by the authorization code flow.</summary>
internal static class Provider
{
    public const string Path = "/sign-in/provider";
    public const string ClientVariable = "EVENTLEDGER_OIDC_CLIENT_ID";
    public const string SecretVariable = "EVENTLEDGER_OIDC_CLIENT_SECRET";

    public static bool IsSet(ServerOptions options) =>
        options.Oidc is not null && options.Variable(ClientVariable) is { Length: > 0 };

    public static void Configure(OpenIdConnectOptions provider, ServerOptions options)
    {
        var (authority, claim) = (options.Oidc!.Authority, options.Oidc.Claim);
        (provider.Authority, provider.RequireHttpsMetadata) = (authority.OriginalString, !authority.IsLoopback);
        (provider.ClientId, provider.ClientSecret) = (options.Variable(ClientVariable), options.Variable(SecretVariable));
        (provider.ResponseType, provider.ResponseMode) = (OpenIdConnectResponseType.Code, OpenIdConnectResponseMode.Query);
        (provider.CallbackPath, provider.MapInboundClaims, provider.DisableTelemetry) = ("/sign-in/callback", false, true);
        (provider.RemoteSignOutPath, provider.SignedOutCallbackPath) = (PathString.Empty, PathString.Empty);
        (provider.BackchannelTimeout, provider.BackchannelHttpHandler) = (
            TimeSpan.FromSeconds(10),
            new ProviderFailures.Channel()
        );
        // Only the scope that brings the claim is asked for. Entra ID sends oid with the profile.
        if (claim is OidcOptions.DefaultClaim or "email")
            provider.Scope.Remove("profile");
        if (claim is "email")
            provider.Scope.Add("email");
        foreach (var cookie in new[] { provider.CorrelationCookie, provider.NonceCookie })
            (cookie.SameSite, cookie.SecurePolicy) = (SameSiteMode.Lax, CookieSecurePolicy.SameAsRequest);
        provider.Events.OnTicketReceived = ticket => Admit(ticket, claim);
        provider.Events.OnRemoteFailure = failure =>
        {
            failure.HandleResponse();
            return Fail(failure.HttpContext, failure.Failure!, failure.Properties?.RedirectUri);
        };
    }

    public static async Task Go(HttpContext http)
    {
        if (!IsSet(http.RequestServices.GetRequiredService<ServerOptions>()))
        {
            http.Response.Redirect(Sessions.SignInPath);
            return;
        }
        var to = Sessions.Destination(http);
        try
        {
            await http.ChallengeAsync(OpenIdConnectDefaults.AuthenticationScheme, new() { RedirectUri = to });
        }
        // The library already calls the provider here, and throws whatever that call does.
        catch (Exception fault) when (!http.RequestAborted.IsCancellationRequested)
        {
            http.Response.Clear();
            await Fail(http, fault, to);
        }
    }

    private static async Task Admit(TicketReceivedContext ticket, string claim)
    {
        var http = ticket.HttpContext;
        if (Subject.Of(ticket.Principal!, claim).Refused(out var refusal, out var subject))
        {
            ticket.HandleResponse();
            Log(http).SignInFailed(refusal.Problems[0].ToString(), "The token is valid otherwise");
            await Show(http, new(refusal.Problems[0], ticket.ReturnUri));
            return;
        }
        var doorkeeper = http.RequestServices.GetRequiredService<Doorkeeper>();
        ticket.Principal = await doorkeeper.AdmitSubject(subject.Value, Sessions.Scheme, http.RequestAborted);
        if (ticket.Principal is not null)
            return;
        ticket.HandleResponse();
        Log(http).NotEnrolled(subject.Claim, subject.Value);
        await Show(
            http,
            new(
                new("Your organisation knows you, but this ledger has no grant for you", "Ask an administrator for one"),
                ticket.ReturnUri,
                subject
            )
        );
    }

    private static Task Fail(HttpContext http, Exception fault, string? to)
    {
        var problem = ProviderFailures.Explain(fault);
        Log(http).SignInFailed(problem.ToString(), ProviderFailures.Detail(fault));
        return Show(http, new(problem, to));
    }

    /// <summary>In place. Were the subject carried in an address, a link could get a person to have a stranger's enrolled.</summary>
    private static Task Show(HttpContext http, TurnedAway why)
    {
        http.Features.Set(why);
        return PageServer.Serve<SignInPage>(http);
    }

    private static ILogger Log(HttpContext http) => http.RequestServices.GetRequiredService<ILogger<Doorkeeper>>();
}
