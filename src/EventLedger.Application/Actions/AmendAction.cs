namespace EventLedger.Application;

/// <summary>Changes some of an action's terms, or its ex-date. An empty value removes a term.</summary>
public sealed record AmendAction(string Id, IReadOnlyDictionary<string, string> Changes) : RecordingCommand("action amend");

internal sealed class AmendActionValidator : AbstractValidator<AmendAction>
{
    public AmendActionValidator()
    {
        RuleFor(command => command.Reason)
            .IsGiven("an amendment needs one")
            .When(command => !command.Correct && !command.ConfirmDuplicates && command.Late is null);
        RuleFor(command => command.Changes)
            .NotEmpty()
            .Otherwise("No term is changed", "Give the new terms, such as --amount 0.31");
        RuleFor(command => command.Changes)
            .Must(changes => !changes.ContainsKey("id"))
            .Otherwise("An id cannot change", "Withdraw the action, and enter it again");
    }
}

internal sealed class AmendActionHandler(Connection connection) : CommandHandler<AmendAction>(connection)
{
    protected override Outcome<Report> Decide(AmendAction command, Ledger ledger)
    {
        if (ledger.Facts.Action(command.Id).Refused(out var refusal, out var old))
            return refusal;
        var fields = new Dictionary<string, string>(FactEntry.Fields(old.Fact));
        foreach (var (name, value) in command.Changes)
            fields[name] = value;
        if (FactEntry.Parse(FactKind.Action, fields).Refused(out refusal, out var amended))
            return refusal;
        // To amend is to correct: the reason is already there.
        if (
            Recorder
                .Record(ledger, command with { Correct = true }, amended)
                .Then(intake => ActionEffects.Report(intake, (CorporateAction)amended))
                .Refused(out refusal, out var report)
        )
            return refusal;
        var now = ledger.Facts.Actions.Find(command.Id)!.Fact;
        return now == old.Fact ? report : Report.Saying($"Amended: {FactText.Change(old.Fact, now)}.").And(report);
    }
}
