using EventLedger.Web.Pages;

namespace EventLedger.Cli;

/// <summary>Serves the demo ledger, with a link for each of a few people. Their keys last a day, and are never shown.</summary>
internal static class DemoServer
{
    private static readonly (GrantAccess Grant, string Does)[] People =
    [
        (
            new("operator", [Role.Operator, Role.Auditor, Role.Administrator], []),
            "sees everything, enters actions and closes days"
        ),
        (new("approver", [Role.Approver], []), "is the second person, once four eyes is on"),
        (new("regulator", [Role.Regulator], ["AEX"]), "reads the AEX only"),
    ];

    /// <param name="daySpeed">If given, a made-up day plays while it serves.</param>
    public static async Task<int> Serve(Shell shell, ServerSettings settings, BuildDemo demo, long? daySpeed)
    {
        var (terminal, invitations, links) = (shell.Terminal, new Invitations(), new List<string>());
        // A mistyped option is told before the wait for the market.
        if (
            settings.Read(shell, () => ServerCommands.Connect(shell)).Refused(out var refusal, out var options)
            || (await shell.Send(demo)).Refused(out refusal, out var built)
        )
            return shell.Show(refusal);
        shell.Show(Report.Saying([.. built.Summary.TakeWhile(sentence => sentence.Length > 0)]));
        foreach (var (grant, _) in People)
        {
            if (
                (await shell.Send(grant with { Reason = "For the demo" })).Refused(out refusal, out _)
                || (await shell.Send(new IssueApiKey(grant.Person, Days: 1))).Refused(out refusal, out var issued)
            )
                return shell.Show(refusal);
            links.Add(invitations.For((string)issued.Table("keys").Rows[0][0]!, terminal.Clock.GetCurrentInstant()));
        }
        return await ServerCommands.Run(shell, options with { Invitations = invitations, Logs = false }, address =>
        {
            terminal.Say($"Each link signs in once, within {Invitations.Minutes.Plain()} minutes. Ctrl+C stops the server.");
            foreach (var ((grant, does), link) in People.Zip(links))
            {
                terminal.Say("");
                terminal.Say($"The {grant.Person} {does}:");
                terminal.Say($"  {address}{link}");
            }
            if (daySpeed is { } speed)
                _ = Task.Run(() => Play(shell, speed, address));
        });
    }

    private static async Task Play(Shell shell, long speed, string address)
    {
        shell.Terminal.Say("");
        shell.Terminal.Say($"A made-up day is playing at {address}/indices/AEX/live");
        try
        {
            shell.Show(await shell.Send(new PlayDemoDay(speed, _ => { })));
        }
        catch (Log.StoreException failure)
        {
            shell.Terminal.Say($"error: {failure.Message}");
        }
    }
}
