using EventLedger.Web.Pages;

namespace EventLedger.Web;

/// <summary>Where the pages join the server.</summary>
internal static class PageSetup
{
    /// <summary>The pages' services. The default authentication scheme is theirs to set: the API names its own.</summary>
    public static void AddPages(this WebApplicationBuilder builder, ServerOptions options)
    {
        builder.AddSessions(options);
        builder.Services.AddSingleton<Verifications>();
    }

    /// <summary>The pages' endpoints. An endpoint needs a signed-in person unless it allows anonymous use.</summary>
    public static void MapPages(this WebApplication app)
    {
        var pages = app.MapGroup("").ExcludeFromDescription();
        pages.MapGet("/assets/{name}", Embedded.Serve).AllowAnonymous();
        pages.MapSignIn();
        PageList.Map(pages);
    }
}
