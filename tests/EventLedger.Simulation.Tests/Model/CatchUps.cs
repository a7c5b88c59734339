namespace EventLedger.Simulation.Model;

/// <summary>The actions that a night applies after their ex-date, with the factors of their real cum-day.</summary>
internal sealed class CatchUps(Known known, Night night)
{
    private readonly Terms terms = night.Terms;

    /// <returns>What valuing the lines without those actions adds to the value to keep.</returns>
    public Fraction Apply()
    {
        Fraction added = 0;
        foreach (var late in night.Late.Where(notice => !notice.IsExit).GroupBy(notice => notice.Instrument))
        {
            if (!night.Lines.TryGetValue(late.Key, out var line))
                continue;
            var cum = late.Where(notice => line.ClosedOn >= notice.ExDate)
                .Reverse()
                .Aggregate(line.Price, (price, notice) =>
                    notice.Type == "spin-off" ? price + HandedOut(notice, line) : price / terms.Factors(notice).Price
                );
            added += night.Value(line, cum - line.Price);
            night.Lines[line.Id] = late.Aggregate(line with { Price = cum }, Apply);
        }
        return added;
    }

    private Line Apply(Line line, Notice notice)
    {
        if (notice.IsDividend)
        {
            var since = SharesSince(notice);
            night.LateClaims.Add(new(notice, terms.PriceBefore(notice), line.IndexShares / since));
            night.Occasions.Add((since - 1).IsZero ? Occasion.LateDividend : Occasion.LateDividendOnOtherShares);
            return line;
        }
        if (notice.Type == "spin-off")
        {
            night.Gain(Child(notice, line), notice.Ratio * line.IndexShares);
            night.Occasions.Add(Occasion.LateSpinOff);
            return line with { Price = line.Price - HandedOut(notice, line) };
        }
        var (price, shares) = terms.Factors(notice);
        if (!(price - 1).IsZero)
            night.Occasions.Add(Occasion.LateAdjustment);
        return line.WithShares(line.Weight.Shares * shares) with { Price = line.Price * price };
    }

    /// <summary>What the index has made of one share of a dividend's cum-day.</summary>
    private Fraction SharesSince(Notice dividend) =>
        known
            .On(dividend.Instrument, dividend.ExDate.AddDays(-1), night.Previous)
            .Where(notice => known.DayOf(notice, night.Index.Family) <= night.Previous)
            .Aggregate((Fraction)1, (shares, notice) => shares * terms.Factors(notice).Shares);

    private Line Child(Notice spinOff, Line parent) =>
        night.Lines.GetValueOrDefault(spinOff.Other!)
        ?? terms.Priced(parent.Weight with { Instrument = spinOff.Other!, Shares = 0 }, night.Previous) with
        {
            SpunOffFrom = parent.Id,
        };

    /// <summary>By share of the parent, at the child's price of today.</summary>
    private Fraction HandedOut(Notice spinOff, Line parent)
    {
        var child = Child(spinOff, parent);
        return spinOff.Ratio * night.Quoted(child.Price, child, parent);
    }
}
