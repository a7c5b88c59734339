namespace EventLedger.Cli;

internal static class PublishingCommands
{
    public static Verb[] All() => [Close(), Restate(), Retract(), Cease()];

    private static Verb Close()
    {
        var verb = new Verb("close", "Calculate and publish every trading day that is not closed yet");
        var indices = verb.Takes(Inputs.Names("INDEX", "Close only the families of these; by default all"));
        var through = verb.Takes(Inputs.Date("--through", "The last day to close [default: the last day with closes]"));
        var approve = verb.Takes(
            Inputs.Flag("--approve-reviews", "Approve the rule book's own proposal for each review on the way, and record that")
        );
        var accept = verb.Takes(
            Inputs.Flag(
                "--accept-doubts",
                "Close in spite of the checks that the policy stops at, and let the last prices stand on a day without closes; needs --reason"
            )
        );
        return verb.Example("close")
            .Example("close --through 2024-12-31 --approve-reviews")
            .Example("close AEX --through 2024-05-02 --accept-doubts --reason \"The exchange was down all day\"")
            .Records<Close>(shell => new Close(shell.Get(through), shell.Get(approve), shell.Get(accept), shell.Get(indices)));
    }

    private static Verb Retract()
    {
        var verb = new Verb(
            "retract",
            "Take back a family's levels from a day on; they stay on record, and the days are open again"
        );
        var index = verb.Takes(Inputs.Name("INDEX", "Any index of the family"));
        var from = verb.Takes(Inputs.Date("--from", "The first day that should not have been closed", required: true));
        return verb.Example("retract AEX --from 2024-03-15 --reason \"Closed on the wrong file\" --dry-run")
            .Records<Retract>(shell => new Retract(shell.Get(index), shell.Get(from)!.Value), previews: true);
    }

    private static Verb Cease()
    {
        var verb = new Verb("cease", "End an index after a day's close, with the indices that are calculated from it");
        var index = verb.Takes(Inputs.Name("INDEX", "Its code"));
        var after = verb.Takes(Inputs.Date("--after", "The day of its last close", required: true));
        return verb.Example("cease AETAW --after 2024-12-31 --reason \"No product tracks it any more\"")
            .Records<Cease>(shell => new Cease(shell.Get(index), shell.Get(after)!.Value), previews: true);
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
