namespace EventLedger.Application;

/// <summary>Turns the policy on, or makes it strict, at once. Any loosening waits for a second person, like any other change.</summary>
/// <param name="Strict">Also holds what changes a level by hand.</param>
public sealed record SetFourEyes(bool On, bool Strict = false) : LedgerCommand("four-eyes");

internal sealed class SetFourEyesValidator : AbstractValidator<SetFourEyes>
{
    public SetFourEyesValidator()
    {
        RuleFor(command => command.Reason).IsGiven("giving up a control needs one").When(command => !command.On);
        RuleFor(command => command.Strict)
            .Equal(false)
            .Otherwise("Four eyes cannot be both off and strict", "Leave it out, or turn four eyes on")
            .When(command => !command.On);
    }
}

internal sealed class SetFourEyesHandler(Connection connection) : CommandHandler<SetFourEyes>(connection)
{
    private const string Held =
        "Corporate actions, corrections, restatements, review decisions and rule changes now wait for a second person.";
    private const string HeldIfStrict =
        "So do launches, accepting doubts, and any change to a recorded value or to an instrument's description.";

    protected override Outcome<Report> Decide(SetFourEyes command, Ledger ledger)
    {
        if (ledger.Log.Position == 0)
            return Lookups.NoLedger(ledger.Connection);
        var (now, wanted) = (FourEyes.Policy(ledger.Log), new FourEyesSet(command.On, command.Strict ? true : null));
        var warning = command.On ? NobodyApproves(AccessBook.Of(ledger.Log)) : null;
        if (wanted == now)
            return Report.Saying($"Four eyes is already {FourEyes.Describe(now)}.").Warning(warning);
        if (wanted.Loosens(now) && command.Reason is null)
            return Report.Saying(
                "Four eyes is already on, and stays strict. To propose that it no longer be strict, give a reason."
            );
        ledger.Stage(wanted, reason: command.Reason);
        return Report
            .Saying(
                $"Four eyes is {FourEyes.Describe(wanted)}."
                    + (command.On ? $" {Held}" : "")
                    + (command.Strict ? $" {HeldIfStrict}" : "")
            )
            .Warning(warning);
    }

    /// <summary>Turning the policy off needs an approver too.</summary>
    private static string? NobodyApproves(AccessBook access)
    {
        var grants = access.Grants.Values.ToList();
        const string Remedy = "Give a second person the role: access grant NAME approver.";
        return grants.FindAll(grant => grant.Roles.Contains(Role.Approver)) switch
        {
            [] =>
                $"Nobody has the role of approver, so nobody can approve a change through a server; only the command line can. {Remedy}",
            [var only] when only.Roles.Contains(Role.Operator) =>
                $"{only.Person} is the only approver and also an operator, so nobody can approve their changes through a server. {Remedy}",
            _ => null,
        };
    }
}
