namespace EventLedger.Simulation.Model;

/// <summary>What never changes about an instrument.</summary>
internal sealed record Share(string Id, string Currency, string Market, string Kind = "ordinary");

/// <summary>What a dated row can change.</summary>
/// <param name="Industry">The first two digits of its ICB code.</param>
internal sealed record Profile(string Country, string Industry);

/// <summary>What the ledger has been told, with every correction worked in. Each question is answered by looking through it all.</summary>
internal sealed class Known
{
    public Dictionary<string, Share> Shares { get; } = [];

    public Dictionary<string, SortedList<DateOnly, Profile>> Profiles { get; } = [];

    /// <summary>Of a calendar, or of a market by its MIC.</summary>
    public HashSet<(string Calendar, DateOnly Day)> Holidays { get; } = [];

    /// <summary>By table and subject, such as ("prices", "A") or ("closing", "USD").</summary>
    public Dictionary<(string Table, string Subject), SortedList<DateOnly, decimal>> Series { get; } = [];

    public Dictionary<string, Notice> Notices { get; } = [];

    /// <summary>The day on which a family applies an action that came late.</summary>
    public Dictionary<(string Family, string Action), DateOnly> CatchUps { get; } = [];

    /// <summary>Given compositions, by index and the close after which they hold.</summary>
    public Dictionary<(string Index, DateOnly Day), List<Weight>> Compositions { get; } = [];

    public TradingDays Calendar(string name = TradingDays.Euronext) => new(name, Holidays);

    /// <summary>The first row also stands for the days before it.</summary>
    public Profile ProfileOn(string instrument, DateOnly day) =>
        Profiles[instrument].LastOrDefault(row => row.Key <= day).Value ?? Profiles[instrument].GetValueAtIndex(0);

    public bool Exists(string instrument, DateOnly day) => Profiles[instrument].GetKeyAtIndex(0) <= day;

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

    /// <summary>The day on which a family applies an action.</summary>
    public DateOnly DayOf(Notice notice, string family) => CatchUps.GetValueOrDefault((family, notice.Id), notice.ExDate);

    public List<Notice> Due(string family, DateOnly previous, DateOnly day) =>
        Notice.InOrder(Notices.Values.Where(notice => DayOf(notice, family) > previous && DayOf(notice, family) <= day));

    public Fraction ListedShares(string instrument, DateOnly day)
    {
        var (noticed, count) = Latest("shares", instrument, day)!.Value;
        return On(instrument, noticed, day).Aggregate((Fraction)count, (shares, notice) => shares * notice.ShareFactor);
    }

    /// <summary>It has a close by one day, and has not left since, up to another.</summary>
    public bool Trades(string instrument, DateOnly day, DateOnly through) =>
        Latest("prices", instrument, day) is { } close && !On(instrument, close.Day, through).Exists(notice => notice.IsExit);
}
