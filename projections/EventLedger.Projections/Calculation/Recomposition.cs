namespace EventLedger.Projections;

/// <summary>Step 2: a given composition, or else a review's recorded outcome, replaces the lines.</summary>
internal static class Recomposition
{
    public static void Apply(Facts facts, string family, IReadOnlyList<Opening> openings, LocalDate previous, LocalDate day)
    {
        if (openings.All(opening => opening.Index.Kind != IndexKind.Basket))
            return;
        var review = ReviewSchedule.TakingEffect(facts, family, previous, day);
        IReadOnlyDictionary<string, Portfolio>? coming = null;
        foreach (var opening in openings.Where(opening => opening.Index.Kind == IndexKind.Basket))
        {
            var index = opening.Index;
            if (Given(facts, index.Code, previous, day) is { } given)
            {
                var cause = new Cause(
                    "composition",
                    Clauses.Level(index.Treatments),
                    $"The composition given for {given.Fact.Date.Iso()} replaces the lines",
                    Position: given.Position
                );
                opening.Recompose(
                    new(given.Fact.Lines.Select(line => Priced(opening, line, () => opening.Pricing.Line(line, previous)))),
                    cause
                );
            }
            else if (review is not null && ReviewSchedule.Covers(facts, index, review))
            {
                var selection = facts.Family(family).Selection(review.Month);
                if (selection is null || selection.Fact.Indices.All(selected => selected.Index != index.Code))
                {
                    throw new CannotCalculateException(
                        $"The review of {index.Code} that takes effect after {review.Effective.Iso()} is not approved",
                        $"Use 'review propose {family}' and 'review approve {family}', close with --approve-reviews, or import a composition for that day"
                    );
                }
                coming ??= ComingComposition.Roll(
                    facts,
                    selection.Fact,
                    ComingComposition.RecordedWeights(facts, selection.Fact),
                    previous,
                    opening.Calculation
                );
                var clause = Clauses.OfReview(index.ReviewBook()!, "2.2, 2.3", "5.2, 5.3", "5.2.3, 5.3");
                var cause = new Cause(
                    "review",
                    clause,
                    $"The {(review.Annual ? "annual" : "quarterly")} review of {review.Month.Iso()} replaces the lines",
                    Position: selection.Position
                );
                opening.Recompose(
                    new(coming[index.Code].Lines.Select(line => Priced(opening, line.Holding.AsConstituent(), () => line))),
                    cause
                );
            }
        }
    }

    /// <summary>A composition dated on a closed day takes effect with the next close. That of the launch is already in.</summary>
    public static Stated<Composition>? Given(Facts facts, string index, LocalDate previous, LocalDate day) =>
        facts.Indices.Compositions(index).At(day.PlusDays(-1)) is { } given
        && given.Fact.Date >= previous
        && given.Fact.Date > facts.Indices.LaunchOf(index)?.Fact.Date
            ? given
            : null;

    /// <summary>A line that stays keeps the price that the index carries for it.</summary>
    private static Line Priced(Opening opening, Constituent coming, Func<Line> asNewcomer)
    {
        if (opening.Find(coming.Instrument) is not { } held)
            return asNewcomer();
        var freeFloat = opening.Index.Weighting == Weighting.Full ? 1 : coming.FreeFloat;
        return new(
            held.Holding with
            {
                Shares = coming.Shares,
                FreeFloat = freeFloat,
                Capping = coming.Capping,
            },
            held.Price,
            held.ClosedOn,
            held.AdjustedOn
        );
    }
}
