namespace EventLedger.Simulation.Model;

/// <summary>An index's lines between two closes. It keeps no account of the changes: the lines are simply valued again.</summary>
internal sealed class Night(
    Known known,
    Definition index,
    Dictionary<string, Line> lines,
    DateOnly previous,
    Dictionary<string, Fraction> carried
)
{
    private readonly Terms terms = new(known, index);
    private readonly DateOnly day = Days.Next(previous);
    private readonly List<Notice> due = known.Due(previous, Days.Next(previous));

    public Dictionary<string, Line> Lines { get; private set; } = new(lines);

    /// <summary>Each ordinary dividend, with the line as it stood then.</summary>
    public List<(Notice Notice, Line Line)> Dividends { get; } = [];

    public Fraction Value(Func<Line, Fraction> price) =>
        Fraction.Sum(
            Lines.Values.Select(line =>
                Convert(line.IndexShares * price(line), terms.CurrencyOf(line.Weight.Instrument), index.Currency)
            )
        );

    public Fraction ExitPrice(Line line)
    {
        var (id, currency) = (line.Weight.Instrument, terms.CurrencyOf(line.Weight.Instrument));
        if (due.Find(notice => notice.IsExit && notice.Instrument == id) is not { } exit)
            return line.Price;
        if (terms.Replaces(exit))
            return exit.Ratio * Convert(Bidder(exit, line).Price, terms.CurrencyOf(exit.Other!), currency)
                + terms.Amount(exit, currency);
        var halt = known.On(id, DateOnly.MinValue, exit.ExDate).FindLast(notice => notice.Type is "suspension" or "resumption");
        return exit.Price is { } set ? terms.Cash(exit, set, currency)
            : (exit.Type, halt?.Type) == ("removal", "suspension") ? 0
            : line.Price;
    }

    /// <summary>A line that stays keeps its price.</summary>
    public void Replace(IEnumerable<Line> coming) =>
        Lines = coming.ToDictionary(
            line => line.Weight.Instrument,
            line => Lines.TryGetValue(line.Weight.Instrument, out var held) ? held with { Weight = line.Weight } : line
        );

    public void Leave()
    {
        foreach (var exit in due.Where(notice => notice.IsExit))
        {
            if (Lines.Remove(exit.Instrument, out var target) && terms.Replaces(exit))
                Gain(Bidder(exit, target), exit.Ratio * target.IndexShares);
        }
        foreach (var (id, line) in Lines.Where(one => one.Value is { SpunOff: true, AwaitsClose: false }).ToList())
        {
            Lines.Remove(id);
            if (index.Admits(known.Shares[id]))
                Lines[id] = line with { SpunOff = false };
        }
    }

    public void AdmitListings()
    {
        foreach (var share in known.Shares.Values.Where(share => index.Admits(share) && !Lines.ContainsKey(share.Id)))
        {
            if (known.Of("prices", share.Id).ContainsKey(previous) && known.Trades(share.Id, previous, day))
                Lines[share.Id] = terms.Priced(new(share.Id, known.ListedShares(share.Id, previous), 1, 1), previous);
        }
    }

    public void Adjust()
    {
        foreach (var notice in due)
        {
            if (!Lines.TryGetValue(notice.Instrument, out var line))
                continue;
            if (notice.Type is "dividend" or "scrip-dividend")
                Dividends.Add((notice, line));
            if (notice.Type == "spin-off")
                Gain(
                    Lines.GetValueOrDefault(notice.Other!)
                        ?? new(
                            line.Weight with
                            {
                                Instrument = notice.Other!,
                                Shares = 0,
                            },
                            notice.Price ?? 0,
                            notice.ExDate,
                            SpunOff: true
                        ),
                    notice.Ratio * line.IndexShares
                );
            Fraction Estimate() =>
                Convert(Lines[notice.Other!].Price, terms.CurrencyOf(notice.Other!), terms.CurrencyOf(notice.Instrument));
            if (terms.Effect(notice, line.Price, Estimate) is var (price, factor))
                Lines[notice.Instrument] = line.WithShares(line.Weight.Shares * (index.Weighting == "price" ? 1 : factor)) with
                {
                    Price = price,
                    AdjustedOn = notice.ExDate,
                };
        }
    }

    public void CountListedShares()
    {
        foreach (var (id, line) in Lines.Where(one => !one.Value.AwaitsClose).ToList())
            Lines[id] = line.WithShares(known.ListedShares(id, day));
        foreach (var (at, (notice, line)) in Dividends.Index().ToList())
        {
            var later = due.Where(other => other.Instrument == notice.Instrument && other.ExDate >= notice.ExDate);
            Dividends[at] = (
                notice,
                line.WithShares(
                    later.Aggregate(Lines[notice.Instrument].Weight.Shares, (shares, other) => shares / other.ShareFactor)
                )
            );
        }
    }

    public void TakeCloses()
    {
        foreach (var (id, line) in Lines.ToList())
        {
            if (known.Of("prices", id).TryGetValue(day, out var close))
                Lines[id] = line with { Price = close, AdjustedOn = null };
        }
    }

    private Fraction Convert(Fraction amount, string from, string to)
    {
        Fraction PerEuro(string currency) => carried.GetValueOrDefault(currency) ?? known.PerEuro("closing", currency, previous);
        return amount * PerEuro(to) / PerEuro(from);
    }

    private Line Bidder(Notice offer, Line target) =>
        Lines.GetValueOrDefault(offer.Other!)
        ?? terms.Priced(target.Weight with { Instrument = offer.Other!, Shares = 0 }, previous);

    private void Gain(Line line, Fraction indexShares) =>
        Lines[line.Weight.Instrument] = line.WithShares(
            line.Weight.Shares + indexShares / line.Weight.FreeFloat / line.Weight.Capping
        );
}
