namespace EventLedger.Simulation.Model;

/// <summary>One index, from its launch and from one close to the next.</summary>
internal sealed class Calculator(Known known, Definition index)
{
    private readonly Terms terms = new(known, index);

    public State Launch(DateOnly day)
    {
        var weights = index.FollowsListings
            ? known
                .Shares.Values.Where(share =>
                    index.Admits(share) && known.Exists(share.Id, day) && known.Trades(share.Id, day, day)
                )
                .Select(share => new Weight(share.Id, known.ListedShares(share.Id, day), 1, 1))
            : known.Compositions[(index.Code, day)];
        var state = Start(weights.Select(weight => terms.Priced(weight, day)), day);
        return index.FollowsListings ? state with { Sectors = new Sectors(known).Missing(state) } : state;
    }

    public State Start(IEnumerable<Line> members, DateOnly day)
    {
        var lines = members.ToDictionary(line => line.Id);
        return new(index, day, new(1000, 1000, 1000, Value(lines, day) / 1000, 0), lines, Rates(lines, day), []);
    }

    /// <param name="coming">The lines of a given composition or a review, if one takes effect.</param>
    public State Next(State state, IEnumerable<Line>? coming)
    {
        var (night, exits, valueToKeep) = Open(state);
        if (coming is not null)
            night.Replace(coming);
        exits.Leave();
        if (index.FollowsListings)
            night.AdmitListings();
        night.Adjust();
        if (!index.FollowsListings)
            return Close(state, night, valueToKeep);
        night.CountListedShares();
        var sectors = new Sectors(known).Next(state, night);
        return Close(state, night, valueToKeep) with { Sectors = sectors };
    }

    public (Night Night, Exits Exits, Fraction ValueToKeep) Open(State state)
    {
        var night = new Night(known, index, state.Lines, state.Day, state.Rates);
        var exits = new Exits(known, night);
        return (night, exits, night.Value() + new CatchUps(known, night).Apply() + exits.Repricing());
    }

    /// <summary>Only a sector index can be without value. It then keeps its last level.</summary>
    public State Close(State state, Night night, Fraction valueToKeep)
    {
        var (last, opening) = (state.Levels, night.Value());
        night.TakeCloses();
        var value = Value(night.Lines, night.Day);
        var divisor =
            value.IsZero ? last.Divisor
            : opening.IsZero ? value / last.Level
            : valueToKeep.IsZero ? opening / last.Level
            : last.Divisor * (opening / valueToKeep);
        var level = value.IsZero ? last.Level : value / divisor;

        var settled = state.Day.Month == 12 && terms.Days.ReviewFrom(state.Day).Effective == state.Day;
        Dictionary<string, (Fraction, Fraction)> paid = settled ? [] : new(state.Paid);
        var (gross, net) = Pay(night, divisor, paid);
        var points = index.DividendIndex is null ? 0 : (settled ? 0 : last.Points) + gross + Corrections(night, paid);
        var levels = new Levels(
            level,
            last.Net * ((level + net) / last.Level),
            last.Gross * ((level + gross) / last.Level),
            divisor,
            points
        );
        return new(index, night.Day, levels, night.Lines, Rates(night.Lines, night.Day), paid)
        {
            PublishedFrom = state.PublishedFrom,
            Applied = night.Applied,
            Occasions = night.Occasions,
        };
    }

    public Fraction Value(Line line, DateOnly day) =>
        terms.AtClose(line.IndexShares * line.Price, terms.CurrencyOf(line.Id), index.Currency, day);

    private static Fraction Corrections(Night night, Dictionary<string, (Fraction Amount, Fraction PerUnit)> paid)
    {
        Fraction points = 0;
        foreach (var notice in night.OnTime)
        {
            if (notice.Corrects is not null && paid.TryGetValue(notice.Corrects, out var counted))
                (points, paid[notice.Corrects]) = (
                    points + (notice.Amount!.Value - counted.Amount) * counted.PerUnit,
                    (notice.Amount.Value, counted.PerUnit)
                );
        }
        return points;
    }

    private (Fraction Gross, Fraction Net) Pay(Night night, Fraction divisor, Dictionary<string, (Fraction, Fraction)> paid)
    {
        var (gross, net) = ((Fraction)0, (Fraction)0);
        foreach (var (notice, price, indexShares) in night.LateClaims.Concat(night.Claims))
        {
            var declared = notice.Amount ?? price * notice.Ratio / (notice.Ratio + 1);
            var amount = notice.Amount is null
                ? terms.Cash(notice, declared, index.Currency, terms.CurrencyOf(notice.Instrument))
                : terms.Amount(notice, index.Currency);
            var (points, tax) = (
                amount * indexShares / divisor,
                known.Latest("tax", known.ProfileOn(notice.Instrument, notice.ExDate).Country, notice.ExDate)!.Value.Value
            );
            (gross, net, paid[notice.Id]) = (gross + points, net + points * (1 - tax), (declared, points / declared));
        }
        return (gross, net);
    }

    private Fraction Value(Dictionary<string, Line> lines, DateOnly day) =>
        Fraction.Sum(lines.Values.Select(line => Value(line, day)));

    private Dictionary<string, Fraction> Rates(Dictionary<string, Line> lines, DateOnly day) =>
        lines
            .Keys.Select(terms.CurrencyOf)
            .Append(index.Currency)
            .Distinct()
            .ToDictionary(currency => currency, currency => known.PerEuro("closing", currency, day));
}
