namespace EventLedger.Application;

/// <summary>Turns the policy on at once. Turning it off waits for a second person, like any other change.</summary>
public sealed record SetFourEyes(bool On) : LedgerCommand("four-eyes");

internal sealed class SetFourEyesValidator : AbstractValidator<SetFourEyes>
{
    public SetFourEyesValidator() =>
        RuleFor(command => command.Reason).IsGiven("giving up a control needs one").When(command => !command.On);
}

internal sealed class SetFourEyesHandler(Connection connection) : CommandHandler<SetFourEyes>(connection)
{
    protected override Outcome<Report> Decide(SetFourEyes command, Ledger ledger)
    {
        if (ledger.Log.Position == 0)
            return Lookups.NoLedger(ledger.Connection);
        if (FourEyes.IsOn(ledger.Log) == command.On)
            return Report.Saying($"Four eyes is already {(command.On ? "on" : "off")}.");
        ledger.Stage(new FourEyesSet(command.On), reason: command.Reason);
        return Report.Saying(
            command.On
                ? "Four eyes is on. Corporate actions, corrections, restatements, review decisions and rule changes now wait for a second person."
                : "Four eyes is off."
        );
    }
}
