namespace EventLedger.Simulation.Model;

/// <summary>One index, from its launch and from one close to the next.</summary>
internal sealed class Calculator(Known known, Definition index)
{
    public const int ReviewedMembers = 5;

    private readonly Terms terms = new(known, index);

    public State Launch(DateOnly day)
    {
        var weights = index.FollowsListings
            ? known
                .Shares.Values.Where(share => index.Admits(share) && known.Trades(share.Id, day, day))
                .Select(share => new Weight(share.Id, known.ListedShares(share.Id, day), 1, 1))
            : known.Compositions[(index.Code, day)];
        var lines = weights.ToDictionary(weight => weight.Instrument, weight => terms.Priced(weight, day));
        return new(day, new(1000, 1000, 1000, Value(lines, day) / 1000, 0), lines, Rates(lines, day), []);
    }

    public void Approve(DateOnly effective) =>
        known.Reviews[effective] = (Days.CutOff(effective), Select(Days.CutOff(effective)));

    public State Next(State state, DateOnly launch)
    {
        var (last, day, night) = (
            state.Levels,
            Days.Next(state.Day),
            new Night(known, index, state.Lines, state.Day, state.Rates)
        );
        var levelToKeep = night.Value(night.ExitPrice) / last.Divisor;
        if (state.Day != launch && known.Compositions.TryGetValue((index.Code, state.Day), out var given))
            night.Replace(given.Select(weight => terms.Priced(weight, state.Day)));
        else if (index.IsReviewed && Days.EndsQuarter(state.Day) && launch <= Days.CutOff(state.Day))
            night.Replace(Reviewed(state.Day));
        night.Leave();
        if (index.FollowsListings)
            night.AdmitListings();
        night.Adjust();
        if (index.FollowsListings)
            night.CountListedShares();
        var divisor = night.Value(line => line.Price) / levelToKeep;
        night.TakeCloses();

        var (level, settled) = (Value(night.Lines, day) / divisor, Days.EndsQuarter(state.Day) && state.Day.Month == 12);
        var (gross, net, paid) = Pay(night, divisor, settled ? [] : new(state.Paid));
        var points = (settled ? 0 : last.Points) + gross + Corrections(state.Day, day, paid);
        return new(
            day,
            new(level, last.Net * (level + net) / last.Level, last.Gross * (level + gross) / last.Level, divisor, points),
            night.Lines,
            Rates(night.Lines, day),
            paid
        );
    }

    private (Fraction Gross, Fraction Net, Dictionary<string, (Fraction, Fraction)> Paid) Pay(
        Night night,
        Fraction divisor,
        Dictionary<string, (Fraction, Fraction)> paid
    )
    {
        var (gross, net) = ((Fraction)0, (Fraction)0);
        foreach (var (notice, line) in night.Dividends)
        {
            var declared = notice.Amount ?? line.Price * notice.Ratio / (notice.Ratio + 1);
            var amount = notice.Amount is null
                ? terms.Cash(notice, declared, index.Currency, terms.CurrencyOf(notice.Instrument))
                : terms.Amount(notice, index.Currency);
            var (points, tax) = (
                amount * line.IndexShares / divisor,
                known.Latest("tax", known.Shares[notice.Instrument].Country, notice.ExDate)!.Value.Value
            );
            (gross, net, paid[notice.Id]) = (gross + points, net + points * (1 - tax), (declared, points / declared));
        }
        return (gross, net, paid);
    }

    private Fraction Corrections(DateOnly previous, DateOnly day, Dictionary<string, (Fraction Amount, Fraction PerUnit)> paid)
    {
        Fraction points = 0;
        foreach (var notice in known.Due(previous, day))
        {
            if (notice.Corrects is not null && paid.TryGetValue(notice.Corrects, out var counted))
                (points, paid[notice.Corrects]) = (
                    points + (notice.Amount!.Value - counted.Amount) * counted.PerUnit,
                    (notice.Amount.Value, counted.PerUnit)
                );
        }
        return points;
    }

    /// <summary>A review that is not approved is selected when it is passed. Its lines undergo what happened since the cut-off.</summary>
    private IEnumerable<Line> Reviewed(DateOnly effective)
    {
        if (!known.Reviews.ContainsKey(effective))
            Approve(effective);
        var review = known.Reviews[effective];
        var lines = review.Lines.ToDictionary(weight => weight.Instrument, weight => terms.Priced(weight, review.CutOff));
        for (var day = review.CutOff; day < effective; day = Days.Next(day))
        {
            var night = new Night(known, index, lines, day, []);
            night.Leave();
            night.Adjust();
            night.TakeCloses();
            lines = night.Lines;
        }
        return lines.Values;
    }

    private List<Weight> Select(DateOnly cutOff) =>
        [
            .. known
                .Shares.Values.Where(share => index.Admits(share) && known.Trades(share.Id, cutOff, cutOff))
                .Where(share => !known.On(share.Id, cutOff.AddYears(-1), cutOff).Exists(notice => notice.Type == "takeover"))
                .Select(share => new Weight(
                    share.Id,
                    known.ListedShares(share.Id, cutOff),
                    Math.Round(known.Latest("free-float", share.Id, cutOff)!.Value.Value * 20, MidpointRounding.AwayFromZero)
                        / 20,
                    1
                ))
                .OrderByDescending(weight =>
                    Value(new() { [weight.Instrument] = terms.Priced(weight, cutOff) }, cutOff).Roughly()
                )
                .Take(ReviewedMembers),
        ];

    private Fraction Value(Dictionary<string, Line> lines, DateOnly day) =>
        Fraction.Sum(
            lines.Select(one =>
                terms.AtClose(one.Value.IndexShares * one.Value.Price, terms.CurrencyOf(one.Key), index.Currency, day)
            )
        );

    private Dictionary<string, Fraction> Rates(Dictionary<string, Line> lines, DateOnly day) =>
        lines
            .Keys.Select(terms.CurrencyOf)
            .Append(index.Currency)
            .Distinct()
            .ToDictionary(currency => currency, currency => known.PerEuro("closing", currency, day));
}
