using System.Collections.Concurrent;
using System.Security.Claims;
using System.Xml.Linq;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Microsoft.AspNetCore.DataProtection.Repositories;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;

namespace EventLedger.Web.Pages;

/// <summary>A session is a sealed cookie that names a key or an OIDC subject. What that may do is read from the log each time.</summary>
internal static class Sessions
{
    public const string Scheme = CookieAuthenticationDefaults.AuthenticationScheme;
    public const string SignInPath = "/sign-in";
    public const string ProviderPath = "/sign-in/provider";

    private const string KeysVariable = "EVENTLEDGER_SESSION_KEYS";
    private const string ClientVariable = "EVENTLEDGER_OIDC_CLIENT_ID";
    private const string SecretVariable = "EVENTLEDGER_OIDC_CLIENT_SECRET";
    private const int Hours = 12;

    public static bool HasProvider(ServerOptions options) =>
        options.Oidc is not null && options.Variable(ClientVariable) is { Length: > 0 };

    public static void AddSessions(this WebApplicationBuilder builder, ServerOptions options)
    {
        var protection = builder.Services.AddDataProtection().SetApplicationName("EventLedger");
        if (options.Variable(KeysVariable) is { Length: > 0 } folder)
            protection.PersistKeysToFileSystem(new(folder));
        else
            builder.Services.Configure<KeyManagementOptions>(keys => keys.XmlRepository = new KeysInMemory());
        // A cookie from before a restart is no fault worth a stack in the log.
        builder
            .Logging.AddFilter("Microsoft.AspNetCore.DataProtection", LogLevel.Error)
            .AddFilter("Microsoft.AspNetCore.Antiforgery", LogLevel.None);
        builder.Services.AddAntiforgery(forms =>
            (forms.FormFieldName, forms.HeaderName, forms.Cookie.Name, forms.Cookie.SecurePolicy, forms.Cookie.SameSite) = (
                "token",
                null,
                "eventledger-forms",
                CookieSecurePolicy.SameAsRequest,
                SameSiteMode.Lax
            )
        );
        var schemes = builder.Services.AddAuthentication(Scheme).AddCookie(Scheme, Cookie);
        if (HasProvider(options))
            schemes.AddOpenIdConnect(provider => Provider(provider, options));
    }

    public static void MapSignIn(this IEndpointRouteBuilder pages)
    {
        pages.Form<SignInPage>(SignInPath).AllowAnonymous();
        pages.MapGet(Invitations.Path, FollowLink).AllowAnonymous();
        pages.MapGet(ProviderPath, GoToProvider).AllowAnonymous();
        pages.Form<SignOutPage>("/sign-out");
    }

    /// <returns>False if the key is not in force.</returns>
    public static async Task<bool> SignInWithKey(HttpContext http, string? key)
    {
        if (key is null || await Doorkeeper(http).AdmitKey(key, Scheme, http.RequestAborted) is not { } user)
            return false;
        await http.SignInAsync(Scheme, user);
        return true;
    }

    /// <summary>Where to go after signing in. Only a path on this server will do.</summary>
    public static string Destination(HttpContext http) =>
        http.Request.Query["to"] is [['/', not ('/' or '\\'), ..] path] && path.All(c => c is > ' ' and <= '~') ? path : "/";

    private static Doorkeeper Doorkeeper(HttpContext http) => http.RequestServices.GetRequiredService<Doorkeeper>();

    private static string Refused(string why) => $"{SignInPath}?refused={why}";

    private static void Cookie(CookieAuthenticationOptions cookie)
    {
        // Lax, so that an address in an audit file opens without a new sign-in. No GET records anything.
        (cookie.Cookie.Name, cookie.Cookie.SameSite) = ("eventledger-session", SameSiteMode.Lax);
        (cookie.LoginPath, cookie.ReturnUrlParameter) = (SignInPath, "to");
        (cookie.ExpireTimeSpan, cookie.SlidingExpiration) = (TimeSpan.FromHours(Hours), false);
        cookie.Events.OnValidatePrincipal = async session =>
        {
            if (await Doorkeeper(session.HttpContext).Identify(session.Principal!, session.HttpContext.RequestAborted) is null)
                session.RejectPrincipal();
        };
    }

    private static void Provider(OpenIdConnectOptions provider, ServerOptions options)
    {
        var authority = options.Oidc!.Authority;
        (provider.Authority, provider.RequireHttpsMetadata) = (authority.OriginalString, !authority.IsLoopback);
        (provider.ClientId, provider.ClientSecret) = (options.Variable(ClientVariable), options.Variable(SecretVariable));
        (provider.ResponseType, provider.ResponseMode) = (OpenIdConnectResponseType.Code, OpenIdConnectResponseMode.Query);
        (provider.CallbackPath, provider.MapInboundClaims, provider.DisableTelemetry) = ("/sign-in/callback", false, true);
        (provider.RemoteSignOutPath, provider.SignedOutCallbackPath) = (PathString.Empty, PathString.Empty);
        provider.BackchannelTimeout = TimeSpan.FromSeconds(10);
        provider.Scope.Remove("profile");
        foreach (var cookie in new[] { provider.CorrelationCookie, provider.NonceCookie })
            (cookie.SameSite, cookie.SecurePolicy) = (SameSiteMode.Lax, CookieSecurePolicy.SameAsRequest);
        provider.Events.OnTicketReceived = async ticket =>
        {
            var http = ticket.HttpContext;
            ticket.Principal = ticket.Principal?.FindFirstValue("sub") is { } subject
                ? await Doorkeeper(http).AdmitSubject(subject, Scheme, http.RequestAborted)
                : null;
            if (ticket.Principal is not null)
                return;
            ticket.HandleResponse();
            http.Response.Redirect(Refused("subject"));
        };
        provider.Events.OnRemoteFailure = failure =>
        {
            failure.HandleResponse();
            failure.Response.Redirect(Refused("provider"));
            return Task.CompletedTask;
        };
    }

    private static async Task FollowLink(HttpContext http)
    {
        var options = http.RequestServices.GetRequiredService<ServerOptions>();
        var key = options.Invitations.Redeem(http.Request.Query["token"].ToString(), options.Clock.GetCurrentInstant());
        http.Response.Redirect(await SignInWithKey(http, key) ? "/" : Refused("link"));
    }

    private static async Task GoToProvider(HttpContext http)
    {
        try
        {
            if (HasProvider(http.RequestServices.GetRequiredService<ServerOptions>()))
                await http.ChallengeAsync(OpenIdConnectDefaults.AuthenticationScheme, new() { RedirectUri = Destination(http) });
            else
                http.Response.Redirect(SignInPath);
        }
        catch (InvalidOperationException)
        {
            // How the library says that the provider's discovery document cannot be had.
            http.Response.Redirect(Refused("provider"));
        }
    }

    /// <summary>By default nothing is written to disk, and a restart ends every session.</summary>
    private sealed class KeysInMemory : IXmlRepository
    {
        private readonly ConcurrentQueue<XElement> keys = [];

        public IReadOnlyCollection<XElement> GetAllElements() => [.. keys];

        public void StoreElement(XElement element, string friendlyName) => keys.Enqueue(element);
    }
}
