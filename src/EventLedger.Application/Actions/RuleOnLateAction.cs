namespace EventLedger.Application;

/// <summary>Makes the choice for a late action that was recorded without one.</summary>
public sealed record RuleOnLateAction(string Id, LateChoice Late) : LedgerCommand("action decide");

internal sealed class RuleOnLateActionValidator : AbstractValidator<RuleOnLateAction>
{
    public RuleOnLateActionValidator() => RuleFor(command => command.Reason).IsGiven("the choice is a judgement");
}

internal sealed class RuleOnLateActionHandler(Connection connection) : CommandHandler<RuleOnLateAction>(connection)
{
    protected override Outcome<Report> Decide(RuleOnLateAction command, Ledger ledger)
    {
        if (ledger.Facts.Action(command.Id).Refused(out var refusal, out var action))
            return refusal;
        if (action.Fact.IsPending())
            return new Problem(
                "Its terms are still pending",
                $"Give them with 'action amend {command.Id}', --pending no and --late",
                "id",
                command.Id
            );
        if (ledger.Facts.Actions.Ruling(command.Id) is not { } ruling)
            return LateActionRulings.Rule(ledger, [command.Id], command.Late, command.Reason!);
        return ruling.Fact.Choice == command.Late
            ? Report.Saying($"Event {ruling.Position.Plain()} already records that choice.")
            : new Problem(
                $"Event {ruling.Position.Plain()} already chose {ruling.Fact.Choice.Word()} for it",
                "To change course, withdraw the action and enter it again",
                "id",
                command.Id
            );
    }
}
