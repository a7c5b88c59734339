namespace EventLedger.Projections;

/// <summary>The doubts about one day's inputs, for each family that used them: Benchmarks Regulation, Article 11.</summary>
public sealed class DayChecks(Facts facts, LocalDate day, CheckPolicy policy)
{
    public const decimal LargeRateMove = 0.1m;

    /// <summary>So many lines do not all stand still, or all lack a close, by chance.</summary>
    private const int Many = 5;

    private readonly List<Doubt> moves = PriceChecks.On(facts, day, policy);
    private readonly DayCloses? today = facts.Closes.On(day);
    private readonly DayCloses? before = facts.Closes.DayBefore(day);

    public LocalDate Day => day;

    public static bool Holds(FamilyState state, Listing listing) =>
        state.Indices.Any(index => index.Portfolio.Find(listing) is not null);

    /// <param name="state">At the day's close.</param>
    public List<Doubt> Of(FamilyState state)
    {
        var previous = facts.CalendarOf(state.Family).Previous(day);
        var doubts = moves.FindAll(doubt => Holds(state, facts.Listings[doubt.Subject]));
        // An index with a parent has no line that the parent lacks.
        foreach (var index in state.Indices.Where(index => facts.Indices[index.Code].Parent is null))
        {
            var (missing, unchanged) = (new List<Line>(), new List<Line>());
            foreach (var line in index.Portfolio.Span)
            {
                if (line.ClosedOn != day)
                    missing.Add(line);
                else if (before?.Close(line.Ordinal) == line.Price)
                    unchanged.Add(line);
            }
            doubts.AddRange(Missing(missing, previous));
            doubts.AddRange(Unchanged(index, unchanged, index.Portfolio.Lines.Count - missing.Count));
            doubts.AddRange(index.Rates.Select(rate => Rate(rate.Currency, previous)).OfType<Doubt>());
        }
        return doubts.Count < 2 ? doubts : [.. doubts.Distinct()];
    }

    /// <summary>A gap that only warns is raised on its first day and then weekly, so that it does not bury the other doubts.</summary>
    private bool IsDue(InputCheck check, LocalDate last, LocalDate previous) =>
        last >= previous || last.DayOfWeek == day.DayOfWeek || policy.Stops.Contains(check.Word());

    private IEnumerable<Doubt> Missing(List<Line> lines, LocalDate previous)
    {
        var due = lines.Where(line =>
            line.ClosedOn is { } last
            && IsDue(InputCheck.MissingClose, last, previous)
            && facts.Listings[line.Instrument].Suspension(day) is null
        );
        foreach (var market in due.GroupBy(line => facts.Listings[line.Instrument].On(day).Market))
        {
            if (
                market.Skip(Many - 1).Any()
                && !facts.Listings.All.Any(listing => today?.Has(listing.Ordinal) == true && listing.On(day).Market == market.Key)
            )
            {
                yield return new(
                    InputCheck.MissingClose.Word(),
                    market.Key,
                    $"Nothing on {market.Key} has a close on {day.Iso()}, so its lines' last prices are carried"
                );
                continue;
            }
            foreach (var line in market)
                yield return new(
                    InputCheck.MissingClose.Word(),
                    line.Instrument,
                    $"{line.Instrument} has no close on {day.Iso()}, so its price of {line.ClosedOn!.Value.Iso()} is carried"
                );
        }
    }

    private IEnumerable<Doubt> Unchanged(IndexState index, List<Line> lines, int closed) =>
        lines.Count >= Many && lines.Count == closed
            ?
            [
                new(
                    InputCheck.UnchangedClose.Word(),
                    index.Code,
                    $"Every close of {index.Code} on {day.Iso()} is that of {before!.Date.Iso()}: an old file may have been sent again"
                ),
            ]
            : lines
                .Where(line =>
                    DaysAtPrice(line) == policy.UnchangedDays && facts.Listings[line.Instrument].Suspension(day) is null
                )
                .Select(line => new Doubt(
                    InputCheck.UnchangedClose.Word(),
                    line.Instrument,
                    $"{line.Instrument} has closed at {line.Price.Plain()} for {policy.UnchangedDays.Plain()} days running, through {day.Iso()}"
                ));

    /// <summary>It counts to one past the policy's number, so that a run is raised once. Days on which only other markets traded are passed over.</summary>
    private int DaysAtPrice(Line line)
    {
        var (days, oldest) = (0, day.PlusDays(-3 * policy.UnchangedDays - 7));
        for (
            var closes = today;
            closes?.Date >= oldest && days <= policy.UnchangedDays;
            closes = facts.Closes.DayBefore(closes.Date)
        )
        {
            if (closes.Close(line.Holding.Ordinal) == line.Price)
                days++;
            else if (closes.Has(line.Holding.Ordinal))
                break;
        }
        return days;
    }

    private Doubt? Rate(Currency currency, LocalDate previous)
    {
        var rate = facts.Rate(currency, RateSeries.Closing, day) ?? facts.Rate(currency, RateSeries.Reference, day)!;
        if (rate.Date < day)
            return IsDue(InputCheck.StaleRate, rate.Date, previous)
                ? new(
                    InputCheck.StaleRate.Word(),
                    currency.ToString(),
                    $"{currency} has no {rate.Series.Word()} rate on {day.Iso()}, so that of {rate.Date.Iso()} is used"
                )
                : null;
        if (
            facts.Rate(currency, rate.Series, day.PlusDays(-1)) is not { } last
            || !PriceChecks.AreApart(last.PerEur, rate.PerEur, 1 + LargeRateMove)
        )
            return null;
        var inverted = PriceChecks.AreApart(last.PerEur * rate.PerEur, 1, 1 + LargeRateMove)
            ? ""
            : ": one of the two may be in euros per unit";
        return new(
            InputCheck.RateMove.Word(),
            currency.ToString(),
            $"{currency} is {rate.PerEur.Plain()} per euro on {day.Iso()}, after {last.PerEur.Plain()} on {last.Date.Iso()}{inverted}"
        );
    }
}
