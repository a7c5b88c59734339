using System.Net.Sockets;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.Hosting;

namespace EventLedger.Web;

/// <summary>The API and the pages of one ledger.</summary>
public static class LedgerServer
{
    private const int ReadyThreads = 32;

    /// <summary>What requests get to finish after SIGTERM. docker-compose.yml must wait longer.</summary>
    private static readonly TimeSpan ShutdownTime = TimeSpan.FromSeconds(30);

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
        builder.WebHost.UseKestrel(kestrel => Listen(kestrel, options)).UseUrls([.. options.Urls]);
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = ShutdownTime);
        builder.AddTelemetry(options);
        builder.Services.AddSingleton(options).AddSingleton<Doorkeeper>().AddSingleton<Gateway>().AddRouting();
        builder.Services.AddRateLimiter(limiter => RequestLimits.LimitRate(limiter, options.Rate)).AddReference();
        builder
            .Services.AddAuthorizationBuilder()
            .SetFallbackPolicy(new AuthorizationPolicyBuilder().RequireAuthenticatedUser().Build());
        BearerHandler.Register(builder.Services, options.Oidc);
        builder.Services.AddIntraday();
        builder.AddPages(options);

        var app = builder.Build();
        app.Use(Telemetry.LogRequest).Use(Failures.Explain);
        app.UseProxies(options.Proxies);
        app.UseRouting();
        app.UseAuthentication().Use(BearerHandler.Identify).UseRateLimiter().UseAuthorization();
        app.MapHealth();
        app.MapApi();
        app.MapReference();
        app.MapPages();
        return app;
    }

    /// <summary>Serves until the process is told to stop.</summary>
    /// <param name="listening">Is given the addresses, with the ports that were chosen.</param>
    /// <returns>Why it could not start, or null.</returns>
    public static async Task<Problem?> Run(ServerOptions options, Action<IReadOnlyList<string>> listening)
    {
        // A replay keeps its thread, and the pool would add others only slowly.
        ThreadPool.SetMinThreads(Math.Max(ReadyThreads, Environment.ProcessorCount), ReadyThreads);
        await using var app = Build(options);
        try
        {
            await app.StartAsync();
        }
        catch (Exception fault) when (fault is IOException or SocketException)
        {
            return new(
                $"The server cannot listen there ({fault.GetBaseException().Message.TrimEnd('.')})",
                "Choose another address or port",
                "urls",
                string.Join(';', options.Urls)
            );
        }
        listening([.. app.Urls]);
        await app.WaitForShutdownAsync();
        return null;
    }

    private static void Listen(KestrelServerOptions kestrel, ServerOptions options)
    {
        (kestrel.AddServerHeader, kestrel.Limits.MaxConcurrentConnections) = (false, RequestLimits.Connections);
        if (options.Certificates is [var own, ..])
            kestrel.ConfigureHttpsDefaults(https =>
                (https.ServerCertificate, https.ServerCertificateChain) = (own, options.Certificates)
            );
    }
}
