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

    private readonly List<Listing> withRows = [.. facts.Listings.All.Where(listing => listing.Profiles.Dates.Count > 1)];

    public LocalDate Day => day;

    /// <param name="state">At the day's close.</param>
    public List<Doubt> Of(FamilyState state)
    {
        var previous = facts.CalendarOf(state.Family).Previous(day);
        var doubts = (before?.Date > previous ? PriceChecks.On(facts, day, policy, previous) : moves).FindAll(doubt =>
            state.Holds(facts.Listings[doubt.Subject])
        );
        doubts.AddRange(ZeroPrices.Lines(state));
        if (withRows.FindAll(listing => listing.Profiles.NextAfter(previous) <= day) is [_, ..] changed)
            doubts.AddRange(MemberChecks.Unqualified(facts, state, day, changed));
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
            foreach (var given in MemberChecks.TakingEffect(facts, index.Code, previous, day))
                doubts.AddRange(MemberChecks.OverCap(facts, given) is { } overCap ? [overCap] : []);
            doubts.AddRange(index.Rates.Select(rate => Rate(rate.Currency, previous)).OfType<Doubt>());
        }
        return doubts.Count < 2 ? doubts : [.. doubts.Distinct()];
    }

    /// <summary>A gap that only warns is raised on its first day and then weekly, so that it does not bury the other doubts.</summary>
    private bool IsDue(InputCheck check, LocalDate last, LocalDate previous) =>
        last >= previous || last.DayOfWeek == day.DayOfWeek || policy.Stops.Contains(check.Word());

    private IEnumerable<Doubt> Missing(List<Line> lines, LocalDate previous)
    {
        string MarketOf(Line line) => facts.Listings[line.Ordinal].On(day).Market;
        LocalDate LastOpen(string market, LocalDate onOrBefore) =>
            facts.Rules.IsShut(market, onOrBefore)
                ? LastOpen(market, onOrBefore.PlusDays(onOrBefore.DayOfWeek == IsoDayOfWeek.Monday ? -3 : -1))
                : onOrBefore;

        var due = lines.Where(line =>
            line.Price > 0
            && today?.Has(line.Ordinal) != true
            && !facts.Rules.IsShut(MarketOf(line), day)
            && (line.ClosedOn is not { } last || IsDue(InputCheck.MissingClose, last, LastOpen(MarketOf(line), previous)))
            && facts.Listings[line.Ordinal].Suspension(day) is null
        );
        foreach (var market in due.GroupBy(MarketOf))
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
                    $"{line.Instrument} has no close on {day.Iso()}, so its {(line.ClosedOn is { } closed ? $"price of {closed.Iso()}" : "estimated price")} is carried"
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
