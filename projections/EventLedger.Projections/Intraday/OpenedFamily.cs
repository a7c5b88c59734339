namespace EventLedger.Projections;

/// <summary>A family at the start of a trading day: the first half of its close, by the same steps.</summary>
public sealed class OpenedFamily
{
    private OpenedFamily(List<LiveIndex> indices, IndexTrace? trace) => (Indices, Trace) = (indices, trace);

    internal IReadOnlyList<LiveIndex> Indices { get; }

    internal IndexTrace? Trace { get; }

    /// <param name="lastClose">It is left as it is.</param>
    /// <param name="traced">The index to explain, if any.</param>
    public static Outcome<OpenedFamily> Of(
        Facts facts,
        FamilyState lastClose,
        LocalDate day,
        CalculationVersion calculation,
        string? traced = null
    ) =>
        lastClose.Day is null || FamilyDay.Next(facts, lastClose) != day
            ? new Problem(
                $"{day.Iso()} is not the trading day after the last close of {lastClose.Family}",
                "Close the days before it first"
            )
            : CannotCalculateException.Guard(
                () => $"{lastClose.Family} on {day.Iso()}",
                () => Open(facts, lastClose.Copy(), day, calculation, traced)
            );

    public static Session SessionOf(Facts facts, IndexDefinition index, LocalDate day)
    {
        if (index.Kind == IndexKind.Dividend)
            return SessionOf(facts, facts.Indices[index.Parent!], day)
                .OfPoints(index, facts.Rules.InForce(BuiltInRuleBooks.Dividend, index.Family, day));
        var shortDay = facts.Find(new(FactKind.Holiday, index.Calendar, day))?.Fact as Holiday;
        return Session.Of(index, facts.Rules.InForce(Session.BookOf(index), index.Family, day), shortDay?.ClosesAt);
    }

    private static OpenedFamily Open(
        Facts facts,
        FamilyState state,
        LocalDate day,
        CalculationVersion calculation,
        string? traced
    )
    {
        var previous = state.Day!.Value;
        var trace = state.Find(traced ?? "") is { } before
            ? new IndexTrace(before.Code, day)
            {
                Previous = previous,
                PreviousClose = new(before.Code, before.Level, "", before.Net, before.Gross, before.Divisor),
            }
            : null;
        IndexTrace? TraceFor(string code) => code == traced ? trace : null;

        var (due, indices) = (facts.Actions.Due(state.Family, previous, day), new List<LiveIndex>());
        foreach (var opening in FamilyDay.Open(facts, state, day, due, calculation, TraceFor))
        {
            var index = new LiveIndex(opening, opening.State!, SessionOf(facts, opening.Index, day));
            indices.Add(index);
            foreach (var points in FamilyDay.Counting(facts, state, opening.Index.Code))
            {
                DividendPoints.Close(facts, points, index.Payouts, due, previous, day, TraceFor(points.Code));
                indices.Add(new(facts.Indices[points.Code], points, SessionOf(facts, facts.Indices[points.Code], day)));
            }
        }
        return new(indices.FindAll(index => !(state.Find(index.Index.Code)!.PublishedFrom > day)), trace);
    }
}
