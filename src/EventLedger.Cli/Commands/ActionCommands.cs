namespace EventLedger.Cli;

internal static class ActionCommands
{
    public static Verb Action() =>
        new Verb("action", "Enter, change and list corporate actions").With(
            Enter(ActionType.Dividend, "--amount 1.45"),
            Enter(ActionType.ScripDividend, "--new 1 --held 40"),
            Enter(ActionType.SpecialDividend, "--amount 4 --currency USD"),
            Enter(ActionType.Split, "--new 2 --held 1"),
            Enter(ActionType.Bonus, "--new 1 --held 10"),
            Enter(ActionType.Rights, "--new 1 --held 4 --price 25"),
            Enter(ActionType.OtherRights, "--amount 0.35"),
            Enter(ActionType.Tender, "--price 60 --fraction 20%"),
            Enter(ActionType.SpinOff, "--other XYZ --new 1 --held 2 --price 40"),
            Enter(ActionType.Takeover, "--other XYZ --new 3 --held 2 --amount 5 --announced 2024-01-15"),
            Enter(ActionType.Removal, "--price 0 --reason Bankrupt"),
            Enter(ActionType.Suspension, ""),
            Enter(ActionType.Resumption, ""),
            Enter(ActionType.DividendCorrection, "--corrects ABC-dividend-2024-04-24 --amount 1.40"),
            List(),
            Amend(),
            Withdraw(),
            Decide(),
            Reassess()
        );

    private static Verb Enter(ActionType type, string example)
    {
        var verb = new Verb(type.Word(), FieldHelp.Describe(type));
        var instrument = verb.Takes(Inputs.OptionalName("INSTRUMENT", "Its id, ISIN or ticker"));
        var asOption = verb.Takes(Inputs.Text("--instrument", "ID", "The same, as an option"));
        var (terms, judgements) = (verb.TakesColumns(FieldHelp.Of(type)), verb.TakesJudgements());
        return verb.Example($"action {type.Word()} ABC --ex-date 2024-05-02 {example}".TrimEnd())
            .Records<RecordingCommand>(
                shell =>
                    new[] { shell.Get(instrument), shell.Get(asOption) }.OfType<string>().Distinct().ToList() is [var named]
                        ? judgements(shell, new EnterAction(type, named, terms(shell)))
                        : new Problem(
                            "The action needs one instrument",
                            $"Name it first: action {type.Word()} ABC --ex-date ...",
                            "instrument"
                        ),
                previews: true
            );
    }

    private static Verb List()
    {
        var verb = new Verb("list", "What goes ex after the last close, or in any period");
        var instrument = verb.Takes(Inputs.Text("--instrument", "ID", "Only this instrument's, past ones too"));
        var type = verb.Takes(Inputs.Word<ActionType>("--type", "Only this type"));
        return verb.Example("action list")
            .Example("action list --instrument ABC --view official")
            .Asks<ListActions>(shell => new ListActions(shell.Get(instrument), shell.Get(type)));
    }

    private static Verb Amend()
    {
        var verb = new Verb("amend", "Change an action's terms or ex-date; an empty value removes a term");
        var id = verb.Takes(Inputs.Name("ID", "As 'action list' shows it"));
        var columns = FactEntry.Columns(FactKind.Action).Where(column => column.Name != "id");
        var changes = verb.TakesColumns(
            columns.Select(column => new Term(
                column.Name,
                false,
                column.Name == ActionTerms.Pending.Name
                    ? "'no' once the terms are final"
                    : $"The new {column.Name.Replace('_', ' ')}"
            ))
        );
        var judgements = verb.TakesJudgements();
        return verb.Example("action amend ABC-dividend-2024-04-24 --amount 0.31 --reason \"Final amount\"")
            .Records<RecordingCommand>(
                shell => judgements(shell, new AmendAction(shell.Get(id), changes(shell))),
                previews: true
            );
    }

    private static Verb Withdraw()
    {
        var verb = new Verb("withdraw", "Take an action back, as if it had never been entered");
        var id = verb.Takes(Inputs.Name("ID", "As 'action list' shows it"));
        return verb.Example("action withdraw ABC-split-2024-05-02 --reason \"The meeting voted it down\"")
            .Records<Withdraw>(shell => new Withdraw(FactKind.Action, shell.Get(id)), previews: true);
    }

    private static Verb Decide()
    {
        var verb = new Verb("decide", "Choose what becomes of a late action that was recorded with --correct");
        var id = verb.Takes(Inputs.Name("ID", "As 'action list' shows it"));
        var late = verb.Takes(
            Inputs.Word<LateChoice>("--late", "Publish the closed days again, or apply it from the next open day", required: true)
        );
        return verb.Example("action decide ABC-dividend-2024-04-24 --late next-day --reason \"Under one basis point\"")
            .Records<RuleOnLateAction>(shell => new RuleOnLateAction(shell.Get(id), shell.Get(late)!.Value), previews: true);
    }

    private static Verb Reassess()
    {
        var verb = new Verb("reassess", "Keep a suspended line, and set the day on which to look again");
        var instrument = verb.Takes(Inputs.Name("INSTRUMENT", "Its id, ISIN or ticker"));
        var until = verb.Takes(Inputs.Date("--until", "The day of the next decision", required: true));
        return verb.Example("action reassess ABC --until 2024-05-17 --reason \"A statement is due on 16 May\"")
            .Records<Reassess>(shell => new Reassess(shell.Get(instrument), shell.Get(until)!.Value));
    }
}
