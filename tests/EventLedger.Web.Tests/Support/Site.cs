using EventLedger.Cli;
using EventLedger.Log;
using Microsoft.AspNetCore.Builder;

namespace EventLedger.Web.Tests;

/// <summary>A real server in this process, on a free loopback port, over a desk's ledger.</summary>
internal sealed class Site(Desk desk, WebApplication app) : IAsyncDisposable
{
    public WebApplication App => app;

    public Client Stranger => new(app.Urls.Single());

    public static async Task<Site> On(Desk desk, Func<ServerOptions, ServerOptions>? change = null)
    {
        Application.Connection Connect()
        {
            var connection = Stores.Connect(desk.Ledger, desk.Clock).Value;
            connection.Keys = KeyFile.At(desk.Variables[KeyFile.Variable]);
            return connection;
        }
        var options = new ServerOptions(Connect, desk.Clock)
        {
            Urls = ["http://127.0.0.1:0"],
            Variable = desk.Variables.GetValueOrDefault,
        };
        var app = LedgerServer.Build(change?.Invoke(options) ?? options);
        await app.StartAsync(TestContext.Current.CancellationToken);
        return new(desk, app);
    }

    public static string KeyFor(Desk desk, string person, string options = "") =>
        Assert.Single(desk.Table($"access key issue {person} {options}", "keys"))["key"];

    /// <summary>Grants a role to a person of that name, unless other roles are given, and issues a key.</summary>
    public Client As(string person, string? grant = null)
    {
        desk.Run($"access grant {person} {grant ?? person}");
        return Stranger with { Bearer = KeyFor(desk, person) };
    }

    public async ValueTask DisposeAsync()
    {
        await app.StopAsync(CancellationToken.None);
        await app.DisposeAsync();
    }
}
