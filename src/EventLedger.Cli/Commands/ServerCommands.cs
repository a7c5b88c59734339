using EventLedger.Web;

namespace EventLedger.Cli;

internal static class ServerCommands
{
    public static Verb Serve()
    {
        var verb = new Verb("serve", "Offer the ledger over HTTP: the API under /api/v1, and the pages");
        var settings = new ServerSettings(verb);
        return verb.Example("serve")
            .Example("serve --urls https://0.0.0.0:8443 --certificate chain.pem --certificate-key key.pem")
            .Does(shell => Serve(shell, settings));
    }

    // In a method of its own, so that no other command loads the web libraries.
    private static async Task<int> Serve(Shell shell, ServerSettings settings)
    {
        var terminal = shell.Terminal;
        if (
            Stores.Connect(shell.Where, terminal.Clock).Refused(out var refusal, out var first)
            || settings.Read(shell, () => Connect(shell)).Refused(out refusal, out var options)
        )
            return shell.Show(refusal);
        using (first)
        {
            if (AccessBook.Empty.CaughtUp(first.Store).Grants.IsEmpty)
                terminal.Say(
                    "warning: Nobody can sign in yet. Run 'access grant NAME administrator', then 'access key issue NAME'."
                );
        }
        return await Run(shell, options);
    }

    /// <param name="listening">Is given the first address, once the server answers there.</param>
    public static async Task<int> Run(Shell shell, ServerOptions options, Action<string>? listening = null)
    {
        var terminal = shell.Terminal;
        if (
            options.Proxies.Count == 0
            && options.Urls.Select(url => new Uri(url)).Any(url => url is { Scheme: "http", IsLoopback: false })
        )
            terminal.Say("warning: Keys will cross the network unencrypted. Use https with --certificate, or a proxy that does.");
        var problem = await LedgerServer.Run(options, addresses =>
        {
            terminal.Say($"Serving {shell.Where} at {string.Join(" and ", addresses)}");
            listening?.Invoke(addresses[0]);
        });
        return problem is null ? ExitStatus.Done : shell.Show(problem);
    }

    public static Connection Connect(Shell shell)
    {
        var connection = Stores.Connect(shell.Where, shell.Terminal.Clock).Value;
        connection.Keys = KeyFile.At(shell.Terminal.Variable(KeyFile.Variable));
        return connection;
    }
}
