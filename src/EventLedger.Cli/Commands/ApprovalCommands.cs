namespace EventLedger.Cli;

internal static class ApprovalCommands
{
    private const string Change = "Its number, as 'pending' shows it";

    public static Verb[] All() => [FourEyes(), Pending(), Approve(), Reject()];

    private static Verb FourEyes() =>
        new Verb("four-eyes", "Whether actions, corrections, restatements, reviews and rule changes wait for a second person")
            .Example("four-eyes on")
            .With(
                On(),
                new Verb("off", "Propose that they no longer wait")
                    .Example("four-eyes off --reason \"The index is wound down\"")
                    .Records<SetFourEyes>(_ => new SetFourEyes(On: false))
            );

    private static Verb On()
    {
        var verb = new Verb("on", "From now on they wait");
        var strict = verb.Takes(
            Inputs.Flag("--strict", "Also hold launches, accepting doubts, and changes to recorded values and to instruments")
        );
        return verb.Example("four-eyes on --strict").Records<SetFourEyes>(shell => new SetFourEyes(On: true, shell.Get(strict)));
    }

    private static Verb Pending()
    {
        var verb = new Verb("pending", "The changes that wait for a second person");
        var change = verb.Takes(
            new Argument<long?>("CHANGE") { Description = "Show all of this one", Arity = ArgumentArity.ZeroOrOne }
        );
        var all = verb.Takes(Inputs.Flag("--all", "Also those that were approved or rejected"));
        return verb.Example("pending")
            .Example("pending 120")
            .Asks<Query>(
                shell => shell.Get(change) is { } number ? new ShowChange(number) : new ListChanges(shell.Get(all)),
                hasViews: false
            );
    }

    private static Verb Approve()
    {
        var verb = new Verb("approve", "Give effect to a change that someone else proposed");
        var change = verb.Takes(new Argument<long>("CHANGE") { Description = Change });
        return verb.Example("approve 120 --dry-run")
            .Example("approve 120")
            .Records<Approve>(shell => new Approve(shell.Get(change)), previews: true);
    }

    private static Verb Reject()
    {
        var verb = new Verb("reject", "Turn down a change that waits, or take back your own");
        var change = verb.Takes(new Argument<long>("CHANGE") { Description = Change });
        return verb.Example("reject 120 --reason \"The notice says 0.31\"")
            .Records<Reject>(shell => new Reject(shell.Get(change)));
    }
}
