namespace EventLedger.Application;

/// <summary>What must hold between the corporate actions of an instrument.</summary>
internal static class ActionInvariants
{
    public static IEnumerable<Violation> Of(Facts facts, IReadOnlySet<FactKey> touched, bool confirmsDuplicates)
    {
        var instruments = touched.SelectMany(key =>
            key.Kind switch
            {
                FactKind.Instrument => [key.Subject],
                FactKind.Action => facts
                    .Superseded(key)
                    .Select(old => old.Fact)
                    .Append(facts.Find(key)?.Fact)
                    .OfType<CorporateAction>()
                    .Select(action => action.Instrument),
                _ => [],
            }
        );
        foreach (var listing in instruments.Distinct().Select(facts.Listings.Find).OfType<Listing>())
        {
            foreach (var action in listing.Actions)
            {
                if ((Itself(action) ?? Corrected(facts, action) ?? Circle(facts, action)) is { } violation)
                    yield return violation;
            }
            foreach (var twin in confirmsDuplicates ? [] : Twins(facts, listing))
                yield return twin;
        }
    }

    private static Violation? Itself(CorporateAction action) =>
        action.Other == action.Instrument
            ? new(action.Key(), new("It is the instrument itself", "Name the other company", "other", action.Other))
            : null;

    private static Violation? Corrected(Facts facts, CorporateAction correction)
    {
        if (correction.Corrects is not { } id)
            return null;
        var dividend = facts.Actions.Find(id)?.Fact;
        var problem =
            dividend?.IsOrdinaryDividend() != true || dividend.IsPending() || dividend.Instrument != correction.Instrument
                ? new(
                    $"It is not an ordinary dividend of {correction.Instrument}",
                    $"'action list --instrument {correction.Instrument}' shows the ids",
                    "corrects",
                    id
                )
                : Checks.That(
                    correction.ExDate > dividend.ExDate,
                    "ex_date",
                    correction.ExDate.Iso(),
                    "It is not after the dividend's ex-date",
                    $"Until that day is closed, use 'action amend {id}'"
                )
                    ?? Checks.That(
                        correction.Currency is null || correction.Currency == facts.CurrencyOf(dividend),
                        "currency",
                        correction.Currency?.ToString(),
                        $"The dividend is in {facts.CurrencyOf(dividend)}",
                        "Give the new amount in that currency"
                    );
        return problem is null ? null : new(correction.Key(), problem, new FactKey(FactKind.Action, id));
    }

    /// <summary>Takeovers of one day, each for shares in the next one's target, must end in a company that lives on.</summary>
    private static Violation? Circle(Facts facts, CorporateAction first)
    {
        var chain = new List<CorporateAction>();
        for (
            var link = first;
            link is { Type: ActionType.Takeover, New: not null } && !chain.Contains(link);
            link = facts.Listings[link.Other!].Exits.FirstOrDefault(exit => exit.ExDate == first.ExDate)
        )
            chain.Add(link);
        if (chain.Count < 2 || chain[^1].Other != first.Instrument)
            return null;
        var last = chain.MaxBy(link => facts.Actions.Find(link.Id)!.Position)!;
        var ids = string.Join(", ", chain.Select(link => link.Id).Order(StringComparer.Ordinal));
        return new(
            last.Key(),
            new(
                $"The takeovers {ids} go round in a circle, so no company would be left",
                "In a merger, enter a takeover only for each company that ends",
                "other",
                last.Other
            )
        )
        {
            Identity = $"circle {ids}",
        };
    }

    private static IEnumerable<Violation> Twins(Facts facts, Listing listing) =>
        from sameDay in listing.Actions.GroupBy(Likeness.DayOf)
        where sameDay.Skip(1).Any()
        let inOrder = sameDay.OrderBy(action => facts.Actions.Find(action.Id)!.Position).ToList()
        from later in inOrder.Index()
        from twin in inOrder.Take(later.Index)
        where facts.Resembles(later.Item, twin)
        select new Violation(
            later.Item.Key(),
            new(
                $"It is likely a duplicate of the {FactText.Of(twin)}",
                $"{(facts.Superseded(later.Item.Key()).Count > 0 ? "Withdraw" : "Remove")} it; or if both are real, add --confirm-duplicates and a --reason",
                "id",
                later.Item.Id
            ),
            new FactKey(FactKind.Instrument, listing.Id)
        )
        {
            Identity = $"twins {string.Join(' ', new[] { later.Item.Id, twin.Id }.Order(StringComparer.Ordinal))}",
        };
}
