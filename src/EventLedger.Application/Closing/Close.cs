namespace EventLedger.Application;

/// <summary>Calculates and publishes every launched index for each trading day that is not closed yet.</summary>
/// <param name="Through">By default the last day with closes.</param>
/// <param name="ApproveReviews">Approves the rule book's own proposal for each review that is passed.</param>
/// <param name="AcceptDoubts">Closes in spite of the checks that the policy stops at, and records the reason with their doubts.</param>
public sealed record Close(LocalDate? Through = null, bool ApproveReviews = false, bool AcceptDoubts = false)
    : LedgerCommand("close"),
        IAppliesFourEyes;

internal sealed class CloseValidator : AbstractValidator<Close>
{
    public CloseValidator()
    {
        RuleFor(command => command.Through).IsPlausible();
        RuleFor(command => command.Reason)
            .IsGiven("accepting a doubted input is a judgement")
            .When(command => command.AcceptDoubts);
    }
}

internal sealed class CloseHandler(Connection connection) : CommandHandler<Close>(connection)
{
    protected override Outcome<Report> Decide(Close command, Ledger ledger)
    {
        if (ledger.Log.Position == 0)
            return Lookups.NoLedger(ledger.Connection);
        if (command.ApproveReviews && FourEyes.IsOn(ledger.Log))
            return new Problem(
                "Under four eyes a review needs a second person",
                "Leave it out, and use 'review approve' and 'approve'",
                "approve-reviews"
            );
        var facts = ledger.Facts;
        var through = command.Through ?? facts.Closes.LastDay ?? Dates.Earliest;
        var due = facts.Indices.Families.Where(family => !(facts.Family(family).LastClosed >= through));
        var gate = new CloseGate(ledger, command.AcceptDoubts ? command.Reason : null);
        return due.Select(ledger.History.Carried)
            .All()
            .Then<Report>(states =>
                new CloseRun(
                    ledger,
                    states.ConvertAll(state => new FamilyCloser(ledger, state, command.ApproveReviews) { Check = gate.Check }),
                    gate
                ).Through(through)
            );
    }
}
