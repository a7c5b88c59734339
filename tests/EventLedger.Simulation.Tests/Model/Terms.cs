namespace EventLedger.Simulation.Model;

/// <summary>What the actions do to a price, under one index's treatments.</summary>
internal sealed class Terms(Known known, Definition index)
{
    public TradingDays Days { get; } = known.Calendar(index.Calendar);

    public string CurrencyOf(string instrument) => known.Shares[instrument].Currency;

    public Fraction AtClose(Fraction amount, string from, string to, DateOnly day) =>
        from == to ? amount : amount * known.PerEuro("closing", to, day) / known.PerEuro("closing", from, day);

    public Fraction Cash(Notice notice, Fraction amount, string to, string? from = null) =>
        amount
        * known.PerEuro("reference", to, notice.ExDate.AddDays(-1))
        / known.PerEuro("reference", from ?? notice.Currency ?? CurrencyOf(notice.Instrument), notice.ExDate.AddDays(-1));

    public Fraction Amount(Notice notice, string to)
    {
        var amount = to == "EUR" && notice.EurAmount is { } option ? option : Cash(notice, notice.Amount ?? 0, to);
        return known
            .On(notice.Instrument, notice.ExDate.AddDays(-1), notice.ExDate)
            .Aggregate(amount, (sum, other) => notice.PerShareAfter ? sum * other.ShareFactor : sum);
    }

    /// <summary>The new price and the factor on the shares, or null if nothing happens.</summary>
    /// <param name="estimate">A spun-off share's value, in this share's currency.</param>
    public (Fraction Price, Fraction Factor)? Effect(Notice notice, Fraction price, Func<Fraction> estimate)
    {
        var currency = CurrencyOf(notice.Instrument);
        switch (notice.Type)
        {
            case "special-dividend" or "other-rights":
                return (price - Amount(notice, currency), 1);
            case "split" or "bonus":
                return (price / notice.ShareFactor, notice.ShareFactor);
            case "spin-off":
                return (price - notice.Ratio * estimate(), 1);
            case "rights" when Cash(notice, notice.Price!.Value, currency) + Amount(notice, currency) is var cost && cost < price:
                var joins =
                    index.Treatments != "all-share" && notice.Ratio < 0.4m && notice is { Amount: null, NotFungible: false };
                return ((price + notice.Ratio * cost) / (notice.Ratio + 1), joins ? notice.Ratio + 1 : 1);
            case "tender" when index.Treatments == "europe":
                var (cumDay, offer, part) = (
                    Days.Previous(notice.ExDate),
                    Cash(notice, notice.Price!.Value, currency),
                    notice.Part!.Value
                );
                var before = Priced(new(notice.Instrument, 1, 1, 1), cumDay, Days.Previous(cumDay)).Price;
                return (offer - before) * part > before * 0.05m ? ((price - offer * part) / (1 - part), 1 - part) : null;
            default:
                return null;
        }
    }

    /// <summary>A line that the index does not hold, at its latest close or else its spin-off's estimate, adjusted through a day.</summary>
    public Line Priced(Weight weight, DateOnly day, DateOnly? closeBy = null)
    {
        weight = index.Weighting == "full" ? weight with { FreeFloat = 1 } : weight;
        if (known.Latest("prices", weight.Instrument, closeBy ?? day) is var (since, close))
            return Adjusted(new(weight, close, since), known.On(weight.Instrument, since, day));
        var origin = known.Notices.Values.Single(notice => notice.Type == "spin-off" && notice.Other == weight.Instrument);
        return new(weight, origin.Price ?? 0, ClosedOn: null, origin.ExDate, origin.Instrument);
    }

    /// <summary>The price that an action met on its real ex-date: the cum-day's, after that day's earlier actions.</summary>
    public Fraction PriceBefore(Notice notice)
    {
        var eve = notice.ExDate.AddDays(-1);
        var earlier = known.On(notice.Instrument, eve, notice.ExDate).TakeWhile(other => other.Id != notice.Id);
        return Adjusted(Priced(new(notice.Instrument, 1, 1, 1), eve), earlier).Price;
    }

    /// <summary>What an action made of the price and of the shares on its real ex-date.</summary>
    public (Fraction Price, Fraction Shares) Factors(Notice notice) =>
        PriceBefore(notice) is var cum && Effect(notice, cum, () => Estimate(notice)) is var (ex, shares)
            ? (ex / cum, index.Weighting == "price" ? 1 : shares)
            : (1, 1);

    public bool Replaces(Notice offer)
    {
        if (
            offer.Type != "takeover"
            || offer.Other is null
            || index.Treatments == "all-share"
            || !index.Admits(known.Shares[offer.Other])
        )
            return false;
        if (offer.Amount is null)
            return true;
        var (day, currency) = (offer.Announced!.Value, CurrencyOf(offer.Instrument));
        Fraction Worth(string id) => AtClose(Priced(new(id, 1, 1, 1), day).Price, CurrencyOf(id), currency, day);

        // A new company has no price, so its shares are the part of the target's price that is not cash.
        var cash = Amount(offer, currency);
        var shares = known.Latest("prices", offer.Other, day) is null
            ? Worth(offer.Instrument) - cash
            : offer.Ratio * Worth(offer.Other);
        return !(shares < (shares + cash) * 0.75m);
    }

    private Line Adjusted(Line line, IEnumerable<Notice> notices)
    {
        foreach (var notice in notices)
        {
            if (Effect(notice, line.Price, () => Estimate(notice)) is { } effect)
                line = line with { Price = effect.Price, AdjustedOn = notice.ExDate };
        }
        return line;
    }

    private Fraction Estimate(Notice spinOff) =>
        AtClose(spinOff.Price ?? 0, CurrencyOf(spinOff.Other!), CurrencyOf(spinOff.Instrument), Days.Previous(spinOff.ExDate));
}
