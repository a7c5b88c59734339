using EventLedger.Web;

namespace EventLedger.Cli;

internal static class ServerCommands
{
    public static Verb Serve()
    {
        var verb = new Verb("serve", "Offer the ledger over HTTP: the API under /api/v1, and the pages");
        var urls = verb.Takes(Inputs.Text("--urls", "URL[;URL]", $"Where to listen [default: {ServerOptions.DefaultUrl}]"));
        return verb.Example("serve").Does(shell => Serve(shell, shell.Get(urls)));
    }

    // In a method of its own, so that no other command loads the web libraries.
    private static async Task<int> Serve(Shell shell, string? urls)
    {
        var terminal = shell.Terminal;
        if (Stores.Connect(shell.Where, terminal.Clock).Refused(out var refusal, out var first))
            return shell.Show(refusal);
        first.Dispose();
        var options = new ServerOptions(() => Stores.Connect(shell.Where, terminal.Clock).Value, terminal.Clock)
        {
            Urls = (urls ?? ServerOptions.DefaultUrl).Split(';'),
            Variable = terminal.Variable,
            Logs = true,
        };
        await LedgerServer.Run(options, addresses => terminal.Say($"Serving {shell.Where} at {string.Join(" and ", addresses)}"));
        return ExitStatus.Done;
    }
}
