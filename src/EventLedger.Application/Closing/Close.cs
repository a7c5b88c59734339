namespace EventLedger.Application;

/// <summary>Calculates and publishes launched indices for each trading day that is not closed yet.</summary>
/// <param name="Through">By default the last day with closes.</param>
/// <param name="ApproveReviews">Approves the rule book's own proposal for each review that is passed.</param>
/// <param name="AcceptDoubts">
/// Closes in spite of the checks that the policy stops at, and lets the last prices stand on a day without closes. The reason goes
/// on record.
/// </param>
/// <param name="Indices">Only the families of these are closed. By default all are.</param>
public sealed record Close(
    LocalDate? Through = null,
    bool ApproveReviews = false,
    bool AcceptDoubts = false,
    IReadOnlyList<string>? Indices = null
) : LedgerCommand("close"), IAppliesFourEyes;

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
        var (facts, today) = (ledger.Facts, ledger.Today);
        if (facts.Choose(command.Indices ?? []).Refused(out var refusal, out var choice))
            return refusal;

        // Such a slip would otherwise publish the last prices for every day up to today.
        if (command is { AcceptDoubts: true, Through: { } ahead } && ahead > today)
            return TimeInvariants.NotBegun(ahead, today, "through", "Give the last day whose doubts you accept");
        var through = command.Through ?? facts.Closes.LastDayBy(today) ?? Dates.Earliest;
        var due = choice.Families.Where(family => FamilyDay.Next(facts, facts.Family(family)) <= through);
        return due.Select(ledger.History.Carried)
            .All()
            .Then<Report>(states => new CloseRun(ledger, command, choice, states).Through(through));
    }
}
