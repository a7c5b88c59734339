namespace EventLedger.Projections;

/// <param name="DecideBy">The last trading day on which the line may stay without a decision.</param>
public sealed record SuspendedLine(string Instrument, LocalDate Since, LocalDate DecideBy, bool IsOverdue);

/// <summary>Europe 6.1.2, BEL 6.2.2, All-Share 6.2.</summary>
public static class Suspensions
{
    /// <summary>The lines that are suspended at a close, and whose removal or resumption is not on record.</summary>
    public static IEnumerable<SuspendedLine> In(Facts facts, FamilyState state)
    {
        if (state.Day is not { } day)
            yield break;
        var calendar = facts.CalendarOf(state.Family);
        foreach (
            var (index, line) in state
                .Indices.SelectMany(index => index.Portfolio.Lines.Select(line => (index, line)))
                .DistinctBy(one => one.line.Instrument)
        )
        {
            var listing = facts.Listings[line.Holding.Ordinal];
            if (
                listing.Suspension(day) is not { } suspension
                || listing.Actions.Any(action => action.ExDate > day && (action.IsExit() || action.Type == ActionType.Resumption))
            )
                continue;
            var days = facts.Rules.Treatments(facts.Indices[index.Code], day).Count("suspension.decision_days");
            var decideBy = calendar.Shift(calendar.OnOrAfter(suspension.ExDate), days - 1);
            if (listing.Reassessments.Values is [.., var reassessment] && reassessment.Until > decideBy)
                decideBy = reassessment.Until;
            yield return new(listing.Id, suspension.ExDate, decideBy, day >= decideBy);
        }
    }
}
