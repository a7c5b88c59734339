namespace EventLedger.Web;

/// <summary>Where the pages join the server.</summary>
internal static class PageSetup
{
    /// <summary>The pages' services. The default authentication scheme is theirs to set: the API names its own.</summary>
    public static void AddPages(this WebApplicationBuilder builder, ServerOptions options) =>
        builder.Services.AddAuthentication();

    /// <summary>The pages' middleware and endpoints. An endpoint needs a signed-in person unless it allows anonymous use.</summary>
    public static void MapPages(this WebApplication app) => app.MapGet("/", () => Results.Redirect("/health")).AllowAnonymous();
}
