namespace EventLedger.Simulation.Model;

internal sealed record Share(string Id, string Currency, string Market, string Country, string Kind = "ordinary");

/// <summary>A corporate action, in the words of actions.csv.</summary>
internal sealed record Notice(string Id, string Type, string Instrument, DateOnly ExDate)
{
    private static readonly string[] Order =
        "suspension resumption removal takeover dividend scrip-dividend special-dividend other-rights spin-off rights tender bonus split dividend-correction".Split(
            ' '
        );

    public decimal? Amount { get; init; }
    public string? Currency { get; init; }
    public decimal? EurAmount { get; init; }
    public bool PerShareAfter { get; init; }
    public decimal? New { get; init; }
    public decimal? Held { get; init; }
    public decimal? Price { get; init; }
    public string? Other { get; init; }
    public decimal? Part { get; init; }
    public bool NotFungible { get; init; }
    public DateOnly? Announced { get; init; }
    public string? Corrects { get; init; }

    public bool IsExit => Type is "removal" or "takeover";

    public Fraction Ratio => (Fraction)New!.Value / Held!.Value;

    public Fraction ShareFactor =>
        Type switch
        {
            "split" => Ratio,
            "bonus" => Ratio + 1,
            _ => 1,
        };

    public static List<Notice> InOrder(IEnumerable<Notice> notices) =>
        [
            .. notices
                .OrderBy(notice => notice.ExDate)
                .ThenBy(notice => Array.IndexOf(Order, notice.Type))
                .ThenBy(notice => notice.Instrument, StringComparer.Ordinal)
                .ThenBy(notice => notice.Id, StringComparer.Ordinal),
        ];
}

/// <summary>What the ledger has been told, with every correction worked in. Each question is answered by looking through it all.</summary>
internal sealed class Known
{
    public Dictionary<string, Share> Shares { get; } = [];

    /// <summary>By table and subject, such as ("prices", "A") or ("closing", "USD").</summary>
    public Dictionary<(string Table, string Subject), SortedList<DateOnly, decimal>> Series { get; } = [];

    public Dictionary<string, Notice> Notices { get; } = [];

    /// <summary>The day on which every index applies an action that came late.</summary>
    public Dictionary<string, DateOnly> CatchUps { get; } = [];

    /// <summary>Given compositions, by index and the close after which they hold.</summary>
    public Dictionary<(string Index, DateOnly Day), List<Weight>> Compositions { get; } = [];

    /// <summary>The outcomes of the reviews, by effective date. No correction changes them.</summary>
    public Dictionary<DateOnly, (DateOnly CutOff, List<Weight> Lines)> Reviews { get; } = [];

    public SortedList<DateOnly, decimal> Of(string table, string subject) =>
        Series.TryGetValue((table, subject), out var series) ? series : Series[(table, subject)] = [];

    public (DateOnly Day, decimal Value)? Latest(string table, string subject, DateOnly day)
    {
        var series = Of(table, subject);
        for (var at = series.Count - 1; at >= 0; at--)
        {
            if (series.GetKeyAtIndex(at) <= day)
                return (series.GetKeyAtIndex(at), series.GetValueAtIndex(at));
        }
        return null;
    }

    public Fraction PerEuro(string series, string currency, DateOnly day) =>
        currency switch
        {
            "EUR" => 1,
            "GBX" => PerEuro(series, "GBP", day) * 100,
            _ => (Latest(series, currency, day) ?? Latest(series == "closing" ? "reference" : "closing", currency, day))!
                .Value
                .Value,
        };

    public List<Notice> On(string instrument, DateOnly after, DateOnly through) =>
        Notice.InOrder(
            Notices.Values.Where(notice => notice.Instrument == instrument && notice.ExDate > after && notice.ExDate <= through)
        );

    public List<Notice> Due(DateOnly previous, DateOnly day) =>
        Notice.InOrder(
            Notices
                .Values.Select(notice => CatchUps.TryGetValue(notice.Id, out var moved) ? notice with { ExDate = moved } : notice)
                .Where(notice => notice.ExDate > previous && notice.ExDate <= day)
        );

    public Fraction ListedShares(string instrument, DateOnly day)
    {
        var (noticed, count) = Latest("shares", instrument, day)!.Value;
        return On(instrument, noticed, day).Aggregate((Fraction)count, (shares, notice) => shares * notice.ShareFactor);
    }

    /// <summary>It has a close by one day, and has not left since, up to another.</summary>
    public bool Trades(string instrument, DateOnly day, DateOnly through) =>
        Latest("prices", instrument, day) is { } close && !On(instrument, close.Day, through).Exists(notice => notice.IsExit);
}
