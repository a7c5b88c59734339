using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Hosting;

namespace EventLedger.Web;

/// <summary>The API and the pages of one ledger.</summary>
public static class LedgerServer
{
    public static WebApplication Build(ServerOptions options)
    {
        // The empty builder reads no settings from the folder in which the server happens to start.
        var builder = WebApplication.CreateEmptyBuilder(
            new()
            {
                ApplicationName = typeof(LedgerServer).Assembly.GetName().Name,
                EnvironmentName = Environments.Production,
                ContentRootPath = AppContext.BaseDirectory,
            }
        );
        builder.WebHost.UseKestrel(kestrel => kestrel.AddServerHeader = false).UseUrls([.. options.Urls]);
        if (options.Logs)
            builder.Logging.AddJsonConsole().AddFilter("Microsoft", LogLevel.Warning);
        builder.Services.AddSingleton(options).AddSingleton<Doorkeeper>().AddSingleton<Gateway>().AddRouting();
        builder
            .Services.AddAuthorizationBuilder()
            .SetFallbackPolicy(new AuthorizationPolicyBuilder().RequireAuthenticatedUser().Build());
        builder.AddPages(options);

        var app = builder.Build();
        app.UseRouting();
        app.UseAuthentication();
        app.UseAuthorization();
        app.MapGet("/health", async (Doorkeeper doorkeeper, CancellationToken cancellation) =>
                new { (await doorkeeper.Latest(cancellation)).Head.Position }
            )
            .AllowAnonymous();
        app.MapPages();
        return app;
    }

    /// <summary>Serves until the process is told to stop.</summary>
    /// <param name="listening">Is given the addresses, with the ports that were chosen.</param>
    public static async Task Run(ServerOptions options, Action<IReadOnlyList<string>> listening)
    {
        await using var app = Build(options);
        await app.StartAsync();
        listening([.. app.Urls]);
        await app.WaitForShutdownAsync();
    }
}
