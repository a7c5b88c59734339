namespace EventLedger.Cli;

internal static class PublishingCommands
{
    public static Verb[] All() => [Close(), Restate()];

    private static Verb Close()
    {
        var verb = new Verb("close", "Calculate and publish every trading day that is not closed yet");
        var through = verb.Takes(Inputs.Date("--through", "The last day to close [default: the last day with closes]"));
        var approve = verb.Takes(
            Inputs.Flag("--approve-reviews", "Approve the rule book's own proposal for each review on the way, and record that")
        );
        var accept = verb.Takes(
            Inputs.Flag("--accept-doubts", "Close in spite of the checks that the policy stops at; needs --reason")
        );
        return verb.Example("close")
            .Example("close --through 2024-12-31 --approve-reviews")
            .Records<Close>(shell => new Close(shell.Get(through), shell.Get(approve), shell.Get(accept)));
    }

    private static Verb Restate()
    {
        var verb = new Verb("restate", "Make the corrected figures official; the superseded ones stay on record");
        var indices = verb.Takes(Inputs.Names("INDEX", "By default all"));
        var from = verb.Takes(Inputs.Date("--from", "The first day to publish again", required: true));
        return verb.Example("restate AEX --from 2024-03-15 --reason \"A wrong close reached the divisor\" --dry-run")
            .Records<Restate>(shell => new Restate(shell.Get(indices), shell.Get(from)!.Value), previews: true);
    }
}
