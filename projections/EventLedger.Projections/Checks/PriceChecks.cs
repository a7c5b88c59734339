namespace EventLedger.Projections;

/// <summary>Closes that look wrong beside the one before. They are doubts, not refusals: shares do halve in a day.</summary>
public static class PriceChecks
{
    private const int DaysBack = 45;
    private const decimal LargeMove = 1.4m;

    public static List<Doubt> On(Facts facts, LocalDate day)
    {
        var doubts = new List<Doubt>();
        if (facts.Closes.On(day) is not { } closes || facts.Closes.DayBefore(day) is not { } before)
            return doubts;
        var subdivided = facts
            .Actions.Between(before.Date, day)
            .Where(action => action.Fact.ListedShareFactor() != 1)
            .Select(action => facts.Listings[action.Fact.Instrument])
            .ToHashSet();
        foreach (var listing in facts.Listings.All)
        {
            if (!closes.Has(listing.Ordinal))
                continue;
            var (close, last) = (closes.Close(listing.Ordinal), before.Close(listing.Ordinal));
            if (last != 0 && !IsLarge(last, close) && !subdivided.Contains(listing))
                continue;
            if (facts.Closes.Recent(listing, day, DaysBack) is { } previous && Judge(listing, previous, day, close) is { } doubt)
                doubts.Add(doubt);
        }
        return doubts;
    }

    private static bool IsLarge(decimal from, decimal to) => to > from ? to > from * LargeMove : from > to * LargeMove;

    private static Doubt? Judge(Listing listing, ClosingPrice previous, LocalDate day, decimal close)
    {
        var actions = listing.Actions.Where(action => action.ExDate.IsIn(previous.Date, day)).ToList();
        var factor = actions.Aggregate(Rational.One, (product, action) => product * action.ListedShareFactor());
        var expected = (previous.Close / factor).Carry();
        var currency = listing.On(day).Currency;
        if (!IsLarge(expected, close) || currency != listing.On(previous.Date).Currency)
            return null;
        var move =
            $"{listing.Id} closes at {close.Plain()} {currency} on {day.Iso()}, after {previous.Close.Plain()} on {previous.Date.Iso()}";
        if (currency.Major == Currency.Pound && (!IsLarge(expected, close * 100) || !IsLarge(expected * 100, close)))
            return new(
                "pence",
                listing.Id,
                $"{move}: about a factor of 100, so one of the two may be in pence and the other in pounds"
            );
        if (factor != 1 && !IsLarge(previous.Close, close))
            return new(
                "adjusted-series",
                listing.Id,
                $"{move}, although its split or bonus issue should take it to about {expected.Brief(4)}: the series looks adjusted already"
            );
        return actions.Exists(action => !action.IsOrdinaryDividend() && action.ListedShareFactor() == 1)
            ? null
            : new(
                "large-move",
                listing.Id,
                $"{move}: a move of {((Rational)close / expected - 1).Carry().Percent(1)} that no action explains"
            );
    }
}
