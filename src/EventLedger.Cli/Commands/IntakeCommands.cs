namespace EventLedger.Cli;

internal static class IntakeCommands
{
    private const string ProposalId = "As 'proposal list' shows it";

    public static Verb[] All() =>
        [
            new Verb("proposal", "Decide on the corporate actions that messages propose").With(
                ListProposals(),
                Show(),
                Confirm(),
                Reject()
            ),
            new Verb("checks", "The checks on inputs before a close").With(ListDoubts(), Policy(), SetPolicy()),
            Daily(),
        ];

    private static Verb ListProposals()
    {
        var verb = new Verb("list", "What waits for a decision");
        var all = verb.Takes(Inputs.Flag("--all", "Also what is decided, withdrawn or of no concern"));
        var instrument = verb.Takes(Inputs.Text("--instrument", "ID", "Only this instrument's"));
        var status = verb.Takes(
            Inputs.Word<ProposalStatus>("--status", $"Only these: {string.Join(", ", Words.All<ProposalStatus>())}")
        );
        return verb.Example("proposal list")
            .Asks<ListProposals>(
                shell => new ListProposals(shell.Get(all), shell.Get(instrument), shell.Get(status)),
                hasViews: false
            );
    }

    private static Verb Show()
    {
        var verb = new Verb("show", "Its terms beside other senders' and the ledger's, and its history");
        var id = verb.Takes(Inputs.Name("ID", ProposalId));
        var original = verb.Takes(Inputs.Flag("--original", "Add the messages as they arrived"));
        return verb.Example("proposal show P1 --original")
            .Asks<ShowProposal>(shell => new ShowProposal(shell.Get(id), shell.Get(original)), hasViews: false);
    }

    private static Verb Confirm()
    {
        var verb = new Verb("confirm", "Record it as an action; options add to its terms or overrule them");
        var id = verb.Takes(Inputs.Name("ID", ProposalId));
        var terms = verb.TakesColumns(
            FactEntry
                .Columns(FactKind.Action)
                .Select(column => new Term(
                    column.Name,
                    false,
                    column.Name == "id"
                        ? "The action's id; that of a recorded action amends it"
                        : $"The action's {column.Name.Replace('_', ' ')}"
                ))
        );
        var judgements = verb.TakesJudgements();
        return verb.Example("proposal confirm P1")
            .Example("proposal confirm P2 --type special-dividend --ex-date 2024-05-02")
            .Records<RecordingCommand>(
                shell => judgements(shell, new ConfirmProposal(shell.Get(id), terms(shell))),
                previews: true
            );
    }

    private static Verb Reject()
    {
        var verb = new Verb("reject", "Decide against it, or against its sender's change");
        var id = verb.Takes(Inputs.Name("ID", ProposalId));
        return verb.Example("proposal reject P2 --reason \"The issuer's notice says 0.50\"")
            .Records<RejectProposal>(shell => new RejectProposal(shell.Get(id)));
    }

    private static Verb ListDoubts()
    {
        var verb = new Verb("list", "The doubts that closes have put on record");
        var check = verb.Takes(Inputs.Word<InputCheck>("--check", "Only this check's"));
        var instrument = verb.Takes(Inputs.Text("--instrument", "ID", "Only this instrument's"));
        return verb.Example("checks list --from 2024-05-01")
            .Asks<ListDoubts>(shell => new ListDoubts(shell.Get(check), shell.Get(instrument)), hasViews: false);
    }

    private static Verb Policy() =>
        new Verb("policy", "Each check, and whether it warns or stops the close")
            .Example("checks policy")
            .Asks<ShowCheckPolicy>(_ => new ShowCheckPolicy(), hasViews: false);

    private static Verb SetPolicy()
    {
        var verb = new Verb("set", "Change which checks stop the close, or their thresholds");
        var stop = verb.Takes(Inputs.Text("--stop", "CHECKS", "all, none, or names with commas between them"));
        var move = verb.Takes(Inputs.Number("--large-move", "The fraction above which a move is large"));
        var days = verb.Takes(Inputs.Whole("--unchanged-days", "DAYS", "After how many equal closes one is doubted"));
        return verb.Example(
                "checks set --stop pence,large-move --large-move 0.2 --reason \"Decision of the oversight committee\""
            )
            .Records<SetCheckPolicy>(shell => new SetCheckPolicy(
                shell.Get(stop)?.Split(',', StringSplitOptions.TrimEntries),
                shell.Get(move),
                shell.Get(days)
            ));
    }

    private static Verb Daily()
    {
        var verb = new Verb("daily", "The file for index users: a close, and the next day's adjusted opening");
        var index = verb.Takes(Inputs.Name("INDEX", "Its code"));
        var date = verb.Takes(Inputs.Date("--date", "The day of the close [default: the last]"));
        return verb.Example("daily AEX --format csv")
            .Asks<DailyFile>(shell => new DailyFile(shell.Get(index), shell.Get(date)), hasViews: false);
    }
}
