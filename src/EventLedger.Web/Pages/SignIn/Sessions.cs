using System.Collections.Concurrent;
using System.Xml.Linq;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Microsoft.AspNetCore.DataProtection.Repositories;
using Microsoft.AspNetCore.Http.Extensions;

namespace EventLedger.Web.Pages;

/// <summary>A session is a sealed cookie that names a key or an OIDC subject. What that may do is read from the log each time.</summary>
internal static class Sessions
{
    public const string Scheme = CookieAuthenticationDefaults.AuthenticationScheme;
    public const string SignInPath = "/sign-in";

    private const string KeysVariable = "EVENTLEDGER_SESSION_KEYS";
    private const int Hours = 12;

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
        if (Provider.IsSet(options))
            schemes.AddOpenIdConnect(provider => Provider.Configure(provider, options));
        // Each failed sign-in gets one line of ours in place of the library's stacks.
        builder.Logging.AddFilter("Microsoft.AspNetCore.Authentication.OpenIdConnect", LogLevel.None);
    }

    public static void MapSignIn(this IEndpointRouteBuilder pages)
    {
        pages.Form<SignInPage>(SignInPath).AllowAnonymous();
        pages.MapGet(Invitations.Path, FollowLink).AllowAnonymous();
        pages.MapGet(Provider.Path, Provider.Go).AllowAnonymous();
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
        (http.Features.Get<TurnedAway>() is { } away ? new(away.To) : http.Request.Query["to"])
            is [['/', not ('/' or '\\'), ..] path]
        && path.All(c => c is > ' ' and <= '~')
            ? path
            : "/";

    private static Doorkeeper Doorkeeper(HttpContext http) => http.RequestServices.GetRequiredService<Doorkeeper>();

    private static void Cookie(CookieAuthenticationOptions cookie)
    {
        // Lax, so that an address in an audit file opens without a new sign-in. No GET records anything.
        (cookie.Cookie.Name, cookie.Cookie.SameSite) = ("eventledger-session", SameSiteMode.Lax);
        (cookie.LoginPath, cookie.ReturnUrlParameter) = (SignInPath, "to");
        (cookie.ExpireTimeSpan, cookie.SlidingExpiration) = (TimeSpan.FromHours(Hours), false);
        // The library's own address would have a proxy's prefix in it, which is added to every redirection later.
        var redirect = cookie.Events.OnRedirectToLogin;
        cookie.Events.OnRedirectToLogin = login =>
        {
            var to = UriHelper.BuildRelative(path: login.Request.Path, query: login.Request.QueryString);
            login.RedirectUri = Links.Address(SignInPath, ("to", to));
            return redirect(login);
        };
        cookie.Events.OnValidatePrincipal = async session =>
        {
            if (await Doorkeeper(session.HttpContext).Identify(session.Principal!, session.HttpContext.RequestAborted) is null)
                session.RejectPrincipal();
        };
    }

    private static async Task FollowLink(HttpContext http)
    {
        var options = http.RequestServices.GetRequiredService<ServerOptions>();
        var key = options.Invitations.Redeem(http.Request.Query["token"].ToString(), options.Clock.GetCurrentInstant());
        http.Response.Redirect(await SignInWithKey(http, key) ? "/" : $"{SignInPath}?refused=link");
    }

    /// <summary>By default nothing is written to disk, and a restart ends every session.</summary>
    private sealed class KeysInMemory : IXmlRepository
    {
        private readonly ConcurrentQueue<XElement> keys = [];

        public IReadOnlyCollection<XElement> GetAllElements() => [.. keys];

        public void StoreElement(XElement element, string friendlyName) => keys.Enqueue(element);
    }
}
