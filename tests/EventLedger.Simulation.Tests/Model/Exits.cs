namespace EventLedger.Simulation.Model;

/// <summary>The lines that leave in one night, and the bidders that replace them.</summary>
internal sealed class Exits(Known known, Night night)
{
    private readonly Terms terms = night.Terms;
    private readonly Dictionary<string, Fraction> implied = [];

    // A late exit simply happens today.
    private readonly List<Notice> due = Notice.InOrder(
        night
            .OnTime.Concat(night.Late.Select(late => late with { ExDate = known.DayOf(late, night.Index.Family) }))
            .Where(notice => notice.IsExit)
    );

    private IEnumerable<Notice> TargetsFirst => due.OrderByDescending(Links);

    /// <summary>What the exit prices add to the value of the lines.</summary>
    public Fraction Repricing() =>
        Fraction.Sum(
            night
                .Lines.Values.Where(line => ExitOf(line.Id) is not null)
                .Select(line => night.Value(line, Price(line) - line.Price))
        );

    public void Leave()
    {
        foreach (var exit in TargetsFirst)
        {
            if (!night.Lines.TryGetValue(exit.Instrument, out var target))
                continue;
            night.Applied.Add(exit.Id);
            if (night.Late.Exists(late => late.Id == exit.Id))
                night.Occasions.Add(Occasion.LateExit);
            if (terms.Replaces(exit))
                Replace(exit, target);
            night.Lines.Remove(target.Id);
        }
        night.SettleSpinOffs();
    }

    private void Replace(Notice offer, Line target)
    {
        night.Gain(Bidder(offer, target), offer.Ratio * target.IndexShares);
        if (implied.ContainsKey(offer.Other!))
            night.Occasions.Add(Occasion.NewCompany);
        if (ExitOf(offer.Other) is not null)
            night.Occasions.Add(
                string.CompareOrdinal(target.Id, offer.Other) < 0 ? Occasion.ChainInOrderOfIds : Occasion.ChainAgainstOrderOfIds
            );
    }

    private Notice? ExitOf(string? instrument) => due.Find(exit => exit.Instrument == instrument);

    private int Links(Notice exit) => ExitOf(exit.Other) is { } onward ? 1 + Links(onward) : 1;

    /// <summary>What a holder of one share gets. Shares in a bidder that leaves too are worth what its own holders get.</summary>
    private Fraction Price(Line line)
    {
        if (ExitOf(line.Id) is not { } exit)
            return line.Price;
        var currency = terms.CurrencyOf(line.Id);
        if (terms.Replaces(exit) && Bidder(exit, line) is var bidder)
            return exit.Ratio * night.Quoted(Price(bidder), bidder, line) + terms.Amount(exit, currency);
        var halt = known.On(line.Id, DateOnly.MinValue, exit.ExDate).FindLast(notice => notice.IsHalt);
        return exit.Price is { } set ? terms.Cash(exit, set, currency)
            : (exit.Type, halt?.Type) == ("removal", "suspension") ? 0
            : line.Price;
    }

    private Line Bidder(Notice offer, Line target)
    {
        var weight = target.Weight with { Instrument = offer.Other!, Shares = 0 };
        if (night.Lines.TryGetValue(weight.Instrument, out var held))
            return held;
        if (known.Latest("prices", weight.Instrument, night.Previous) is not { } close)
            return new(weight, Implied(weight.Instrument), ClosedOn: null);
        if (known.On(weight.Instrument, close.Day, night.Previous).Find(notice => notice.IsExit) is { } exit)
            throw new BidderHasLeftException(exit.Id);
        return terms.Priced(weight, night.Previous);
    }

    /// <summary>A new company's price, over all the lines that it replaces. It is set before the first of them leaves.</summary>
    private Fraction Implied(string company)
    {
        if (implied.TryGetValue(company, out var set))
            return set;
        var (held, value) = (night.Lines.ToDictionary(line => line.Key, line => line.Value.IndexShares), (Fraction)0);
        foreach (var offer in TargetsFirst.Where(terms.Replaces))
        {
            if (!held.Remove(offer.Instrument, out var shares))
                continue;
            held[offer.Other!] = held.GetValueOrDefault(offer.Other!, 0) + offer.Ratio * shares;
            if (offer.Other != company)
                continue;
            var target = night.Lines.GetValueOrDefault(offer.Instrument)
                ?? terms.Priced(new(offer.Instrument, 1, 1, 1), night.Previous);
            var currency = terms.CurrencyOf(target.Id);
            value += night.Convert((target.Price - terms.Amount(offer, currency)) * shares, currency, terms.CurrencyOf(company));
        }
        return implied[company] = value / held[company];
    }
}

/// <summary>The day cannot be closed. The message is the id of the bidder's exit.</summary>
internal sealed class BidderHasLeftException(string exit) : Exception(exit);
