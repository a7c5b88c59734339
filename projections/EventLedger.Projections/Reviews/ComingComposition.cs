namespace EventLedger.Projections;

/// <param name="Weight">At the prices of the day that was asked for.</param>
/// <param name="UncappedWeight">The same with every capping factor at 1.</param>
public sealed record WeightedLine(LineFigures Figures, decimal Weight, decimal UncappedWeight);

/// <summary>A selection between its cut-off and its effective date. It undergoes corporate actions as the live lines do (BEL 5.4).</summary>
public static class ComingComposition
{
    /// <summary>The capping factors that the rule book gives at a close, which is the weighting date's unless this is a forecast.</summary>
    public static Outcome<ReviewWeighted> Weigh(
        Facts facts,
        ReviewSelected selection,
        LocalDate day,
        CalculationVersion calculation = CalculationVersions.Newest
    ) =>
        CannotCalculateException.Guard(
            () => $"The weights of the {selection.Dates.Month.Iso()} review of {selection.Family}",
            () => Cap(facts, selection, day, calculation)
        );

    /// <summary>By index, the coming lines as they stand at a close.</summary>
    public static Outcome<IReadOnlyDictionary<string, IReadOnlyList<WeightedLine>>> At(
        Facts facts,
        ReviewSelected selection,
        ReviewWeighted? weights,
        LocalDate day
    ) =>
        CannotCalculateException.Guard<IReadOnlyDictionary<string, IReadOnlyList<WeightedLine>>>(
            () => $"The coming composition of {selection.Family}",
            () =>
                Roll(facts, selection, weights, day, CalculationVersions.Newest)
                    .ToDictionary(index => index.Key, index => Weighted(facts, facts.Indices[index.Key], index.Value, day))
        );

    public static bool IsCapped(Facts facts, ReviewSelected selection) =>
        selection.Indices.Any(selected => facts.Indices[selected.Index].Capping is not null);

    internal static ReviewWeighted? RecordedWeights(Facts facts, ReviewSelected selection) =>
        IsCapped(facts, selection)
            ? facts.Family(selection.Family).Weights(selection.Dates.Month)?.Fact
                ?? throw new CannotCalculateException(
                    $"The weights of the {selection.Dates.Month.Iso()} review are not recorded",
                    $"Use 'review approve {selection.Family}'"
                )
            : null;

    internal static ReviewWeighted Cap(Facts facts, ReviewSelected selection, LocalDate day, CalculationVersion calculation)
    {
        var (portfolios, rates) = (
            Roll(facts, selection, weights: null, day, calculation),
            new Converter(facts, RateSeries.Closing, day)
        );
        var capped = new List<WeightedIndex>();
        foreach (var (selected, index) in selection.Indices.Select(selected => (selected, facts.Indices[selected.Index])))
        {
            if (index.Capping is not { } tier)
                continue;
            var lines = portfolios[index.Code]
                .Lines.Select(line => new CappedLine(
                    line.Instrument,
                    Uncapped(line, rates, index),
                    line.Holding.Capping,
                    selected.Added.Contains(line.Instrument)
                ));
            capped.Add(
                Capping.AtReview(
                    index.Code,
                    tier,
                    [.. lines],
                    selection.Dates.Annual,
                    facts.Rules.InForce(Tiers.BookOf(tier), index.Family, selection.Dates.Effective)
                )
            );
        }
        return new(selection.Family, selection.Dates.Month, [.. capped]);
    }

    internal static IReadOnlyDictionary<string, Portfolio> Roll(
        Facts facts,
        ReviewSelected selection,
        ReviewWeighted? weights,
        LocalDate through,
        CalculationVersion calculation
    )
    {
        var (previous, weighting) = (selection.Dates.CutOff, LocalDate.Min(selection.Dates.Weighting, through));
        var portfolios = selection.Indices.ToDictionary(
            selected => selected.Index,
            selected => new Portfolio(
                selected.Lines.Select(line => new Pricing(facts, facts.Indices[selected.Index]).Line(line, previous))
            )
        );
        foreach (var day in facts.CalendarOf(selection.Family).Days(previous, through))
        {
            if (weights is not null && day > weighting)
            {
                SetFactors(portfolios, weights);
                weights = null;
            }
            var due = facts.Actions.Due(selection.Family, previous, day);
            var openings = new List<Opening>();
            foreach (var (code, portfolio) in portfolios)
                openings.Add(new(facts, facts.Indices[code], portfolio, previous, day, calculation) { Family = openings });
            openings.ForEach(opening => CatchUps.Apply(opening, due));
            openings.ForEach(opening => Exits.Leave(opening, due));
            openings.ForEach(opening => PriceActions.Apply(opening, due));
            foreach (var closes in facts.Closes.Between(previous, day))
                openings.ForEach(opening => opening.Portfolio.Take(closes, facts.Listings));
            previous = day;
        }
        if (weights is not null)
            SetFactors(portfolios, weights);
        return portfolios;
    }

    private static void SetFactors(Dictionary<string, Portfolio> portfolios, ReviewWeighted weights)
    {
        foreach (var weighted in weights.Indices)
        {
            var (portfolio, factors) = (
                portfolios[weighted.Index],
                weighted.Factors.ToDictionary(factor => factor.Instrument, factor => factor.Factor)
            );
            foreach (var line in portfolio.Lines.Where(line => line.Price > 0))
                portfolio.Change(line, line.Holding with { Capping = factors.GetValueOrDefault(line.Instrument, 1) });
        }
    }

    private static Rational Uncapped(Line line, Converter rates, IndexDefinition index) =>
        rates.Convert((Rational)line.Holding.Shares * line.Holding.FreeFloat * line.Price, line.Holding.Currency, index.Currency);

    private static IReadOnlyList<WeightedLine> Weighted(Facts facts, IndexDefinition index, Portfolio portfolio, LocalDate day)
    {
        var rates = new Converter(facts, RateSeries.Closing, day);
        var (total, uncapped) = (
            MarketValue.Of(portfolio, rates, index.Currency),
            Rational.Sum(portfolio.Lines.Select(line => Uncapped(line, rates, index)))
        );
        return
        [
            .. portfolio.Lines.Select(line => new WeightedLine(
                line.Figures(),
                (MarketValue.Of(line, rates, index.Currency) / total).Carry(),
                (Uncapped(line, rates, index) / uncapped).Carry()
            )),
        ];
    }
}
