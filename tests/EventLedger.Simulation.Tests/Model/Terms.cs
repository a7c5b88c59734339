namespace EventLedger.Simulation.Model;

/// <summary>What the actions do to a price, under one index's treatments.</summary>
internal sealed class Terms(Known known, Definition index)
{
    public string CurrencyOf(string instrument) => known.Shares[instrument].Currency;

    public Fraction AtClose(Fraction amount, string from, string to, DateOnly day) =>
        amount * known.PerEuro("closing", to, day) / known.PerEuro("closing", from, day);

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

    /// <summary>A line that the index does not hold, at its latest close and adjusted through a day.</summary>
    public Line Priced(Weight weight, DateOnly day, DateOnly? closeBy = null)
    {
        var (since, close) = known.Latest("prices", weight.Instrument, closeBy ?? day)!.Value;
        var line = new Line(index.Weighting == "full" ? weight with { FreeFloat = 1 } : weight, close);
        foreach (var notice in known.On(weight.Instrument, since, day))
        {
            Fraction Estimate() =>
                AtClose(
                    notice.Price ?? 0,
                    CurrencyOf(notice.Other!),
                    CurrencyOf(notice.Instrument),
                    Days.Previous(notice.ExDate)
                );
            if (Effect(notice, line.Price, Estimate) is { } effect)
                line = line with { Price = effect.Price, AdjustedOn = notice.ExDate };
        }
        return line;
    }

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
        var shares = offer.Ratio * AtClose(Priced(new(offer.Other, 1, 1, 1), day).Price, CurrencyOf(offer.Other), currency, day);
        return !(shares < (shares + Amount(offer, currency)) * 0.75m);
    }
}
