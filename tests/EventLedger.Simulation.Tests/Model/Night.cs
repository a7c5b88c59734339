namespace EventLedger.Simulation.Model;

/// <summary>A line's right to an ordinary dividend, at its price and index shares of the cum-day.</summary>
internal sealed record Claim(Notice Dividend, Fraction Price, Fraction IndexShares);

/// <summary>An index's lines between two closes. It keeps no account of the changes: the lines are simply valued again.</summary>
internal sealed class Night
{
    private readonly Known known;
    private readonly Dictionary<string, Fraction> carried;

    public Night(
        Known known,
        Definition index,
        Dictionary<string, Line> lines,
        DateOnly previous,
        Dictionary<string, Fraction> carried
    )
    {
        (this.known, this.carried, Index, Lines, Previous, Terms) = (
            known,
            carried,
            index,
            new(lines),
            previous,
            new(known, index)
        );
        Day = Terms.Days.Next(previous);
        var due = known.Due(index.Family, previous, Day);
        (OnTime, Late) = (due.FindAll(notice => notice.ExDate > previous), due.FindAll(notice => notice.ExDate <= previous));
    }

    public Definition Index { get; }
    public Terms Terms { get; }
    public DateOnly Previous { get; }
    public DateOnly Day { get; }
    public List<Notice> OnTime { get; }

    /// <summary>The actions that are caught up on.</summary>
    public List<Notice> Late { get; }

    public Dictionary<string, Line> Lines { get; private set; }
    public List<Claim> Claims { get; } = [];
    public List<Claim> LateClaims { get; } = [];
    public HashSet<string> Applied { get; } = [];
    public HashSet<Occasion> Occasions { get; } = [];

    public Fraction Value() => Fraction.Sum(Lines.Values.Select(line => Value(line, line.Price)));

    public Fraction Value(Line line, Fraction price) =>
        Convert(line.IndexShares * price, Terms.CurrencyOf(line.Id), Index.Currency);

    public Fraction Convert(Fraction amount, string from, string to)
    {
        Fraction PerEuro(string currency) => carried.GetValueOrDefault(currency) ?? known.PerEuro("closing", currency, Previous);
        return from == to ? amount : amount * PerEuro(to) / PerEuro(from);
    }

    /// <summary>A price of one line, in the currency of another.</summary>
    public Fraction Quoted(Fraction price, Line from, Line to) =>
        Convert(price, Terms.CurrencyOf(from.Id), Terms.CurrencyOf(to.Id));

    public void Gain(Line line, Fraction indexShares) =>
        Lines[line.Id] = line.WithShares(line.Weight.Shares + indexShares / line.Weight.FreeFloat / line.Weight.Capping);

    /// <summary>A line that stays keeps its price.</summary>
    public void Replace(IEnumerable<Line> coming) =>
        Lines = coming.ToDictionary(
            line => line.Id,
            line => Lines.TryGetValue(line.Id, out var held) ? held with { Weight = line.Weight } : line
        );

    public void SettleSpinOffs()
    {
        foreach (var line in Lines.Values.Where(line => line is { SpunOffFrom: not null, AwaitsClose: false }).ToList())
        {
            Lines.Remove(line.Id);
            if (Index.Admits(known.Shares[line.Id]))
                Lines[line.Id] = line with { SpunOffFrom = null };
        }
    }

    /// <summary>Only a new close or a new row brings a company in, so that a late fact alone changes no state.</summary>
    public void AdmitListings()
    {
        foreach (var id in known.Shares.Values.Where(Index.Admits).Select(share => share.Id).Except(Lines.Keys).ToList())
        {
            var isNews =
                known.Latest("prices", id, Previous)?.Day > Terms.Days.Previous(Previous)
                || known.Profiles[id].Keys.Any(dated => dated > Previous && dated <= Day);
            if (isNews && known.Exists(id, Day) && known.Trades(id, Previous, Day))
                Lines[id] = Terms.Priced(new(id, known.ListedShares(id, Previous), 1, 1), Previous);
        }
    }

    public void Adjust()
    {
        foreach (var notice in OnTime.Where(notice => !notice.IsExit))
        {
            if (!Lines.TryGetValue(notice.Instrument, out var line))
                continue;
            Applied.Add(notice.Id);
            if (notice.IsDividend)
                Claims.Add(new(notice, line.Price, line.IndexShares));
            if (notice is { Type: "spin-off", Other: { } child })
                Gain(
                    Lines.GetValueOrDefault(child)
                        ?? new(
                            line.Weight with
                            {
                                Instrument = child,
                                Shares = 0,
                            },
                            notice.Price ?? 0,
                            ClosedOn: null,
                            notice.ExDate,
                            line.Id
                        ),
                    notice.Ratio * line.IndexShares
                );
            if (
                Terms.Effect(notice, line.Price, () => Quoted(Lines[notice.Other!].Price, Lines[notice.Other!], line))
                is var (price, factor)
            )
                Lines[line.Id] = line.WithShares(line.Weight.Shares * (Index.Weighting == "price" ? 1 : factor)) with
                {
                    Price = price,
                    AdjustedOn = notice.ExDate,
                };
        }
    }

    public void CountListedShares()
    {
        foreach (var line in Lines.Values.Where(line => !line.AwaitsClose).ToList())
            Lines[line.Id] = line.WithShares(known.ListedShares(line.Id, Day));
        foreach (var (at, claim) in Claims.Index().ToList())
        {
            var (id, exDate) = (claim.Dividend.Instrument, claim.Dividend.ExDate);
            var later = OnTime.Where(other => other.Instrument == id && other.ExDate >= exDate);
            Claims[at] = claim with
            {
                IndexShares = later.Aggregate(Lines[id].IndexShares, (shares, other) => shares / other.ShareFactor),
            };
        }
    }

    /// <summary>A sector index opens with its part of the whole market's lines and dividends.</summary>
    public void TakeFrom(Night whole, IEnumerable<Line> part)
    {
        Lines = part.ToDictionary(line => line.Id);
        Claims.AddRange(whole.Claims.Where(claim => Lines.ContainsKey(claim.Dividend.Instrument)));
    }

    /// <summary>A close can be of a day on which the index was not calculated, and so older than an adjustment.</summary>
    public void TakeCloses()
    {
        foreach (var line in Lines.Values.ToList())
        {
            if (known.Latest("prices", line.Id, Day) is var (day, close) && day > Previous && !(line.AdjustedOn > day))
                Lines[line.Id] = line with { Price = close, ClosedOn = day, AdjustedOn = null };
        }
    }
}
