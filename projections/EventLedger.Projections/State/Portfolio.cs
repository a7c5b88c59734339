namespace EventLedger.Projections;

/// <summary>The lines of an index, in order of instrument.</summary>
public sealed class Portfolio
{
    private static readonly Comparer<Line> ByInstrument = Comparer<Line>.Create(
        (a, b) => string.CompareOrdinal(a.Instrument, b.Instrument)
    );

    private readonly List<Line> lines;
    private Line?[] byOrdinal;
    private (Currency Currency, Line[] Lines)[]? byCurrency;
    private (Listings? Listings, int Changes) seen;

    internal Portfolio(IEnumerable<Line> lines)
    {
        this.lines = [.. lines];
        if (
            Enumerable
                .Range(1, Math.Max(this.lines.Count - 1, 0))
                .Any(at => ByInstrument.Compare(this.lines[at - 1], this.lines[at]) > 0)
        )
            this.lines.Sort(ByInstrument);
        byOrdinal = new Line?[this.lines.Count == 0 ? 0 : this.lines.Max(line => line.Ordinal) + 1];
        this.lines.ForEach(Enter);
    }

    public IReadOnlyList<Line> Lines => lines;

    /// <summary>The hash of the holdings, kept until one of them changes.</summary>
    internal byte[]? HoldingsHash { get; set; }

    /// <summary>The lines of each currency, in the order in which the currencies first come.</summary>
    internal (Currency Currency, Line[] Lines)[] ByCurrency =>
        byCurrency ??= [.. lines.GroupBy(line => line.Currency).Select(group => (group.Key, group.ToArray()))];

    internal ReadOnlySpan<Line> Span => System.Runtime.InteropServices.CollectionsMarshal.AsSpan(lines);

    public Line? Find(Listing listing) => Find(listing.Ordinal);

    /// <summary>How many of the lines result from a spin-off that is not settled yet.</summary>
    internal int SpunOff { get; private set; }

    /// <summary>Stands for the present members and their descriptions. An index that has followed this very token has nothing to do.</summary>
    internal object Membership { get; private set; } = new();

    /// <summary>The <see cref="Membership"/> of the parent that these lines were last taken from, and the rules by which.</summary>
    internal (object Membership, Rules Rules)? Followed { get; set; }

    /// <summary>At most the earliest <see cref="Line.SteadyUntil"/>, so that on most days no line needs a look.</summary>
    internal int SteadyUntil { get; set; }

    internal Line? Find(int ordinal) => ordinal < byOrdinal.Length ? byOrdinal[ordinal] : null;

    internal Portfolio Copy() => new(lines.Select(line => line.Copy())) { HoldingsHash = HoldingsHash };

    internal void Add(Line line)
    {
        if (line.Ordinal >= byOrdinal.Length)
            Array.Resize(ref byOrdinal, 2 * line.Ordinal + 1);
        Enter(line);
        lines.Insert(~lines.BinarySearch(line, ByInstrument), line);
        (HoldingsHash, SteadyUntil, byCurrency) = (null, 0, null);
        Regroup();
    }

    internal void Remove(Line line)
    {
        byOrdinal[line.Ordinal] = null;
        SpunOff -= CountOf(line);
        lines.Remove(line);
        (HoldingsHash, byCurrency) = (null, null);
        Regroup();
    }

    internal void Change(Line line, Holding holding)
    {
        SpunOff -= CountOf(line);
        byCurrency = holding.Currency == line.Currency ? byCurrency : null;
        line.Hold(holding);
        SpunOff += CountOf(line);
        (HoldingsHash, SteadyUntil) = (null, 0);
    }

    internal void Regroup() => (Membership, Followed) = (new(), null);

    /// <summary>Ends <see cref="Line.SteadyUntil"/> for each line of which something has become known since the last call.</summary>
    internal void Notice(Listings listings)
    {
        if (seen.Listings == listings && seen.Changes == listings.Changes.Count)
            return;
        SteadyUntil = 0;
        if (seen.Listings != listings)
            lines.ForEach(line => line.SteadyUntil = 0);
        for (var at = seen.Changes; seen.Listings == listings && at < listings.Changes.Count; at++)
            Find(listings.Changes[at])?.SteadyUntil = 0;
        seen = (listings, listings.Changes.Count);
    }

    /// <summary>Each line takes its close, unless it has none or the close is older than an adjustment.</summary>
    internal void Take(DayCloses closes, Listings listings)
    {
        var date = closes.Date;
        foreach (var line in Span)
        {
            if (!closes.TryClose(line.Ordinal, out var close) || line.AdjustedOn > date)
                continue;
            (line.Price, line.ClosedOn, line.AdjustedOn) = (close, date, null);
            if (
                listings.CurrenciesChange
                && listings[line.Ordinal].On(date).Currency is var currency
                && currency != line.Currency
            )
                Change(line, line.Holding with { Currency = currency });
        }
    }

    private static int CountOf(Line line) => line.Holding.SpunOffFrom is null ? 0 : 1;

    private void Enter(Line line)
    {
        byOrdinal[line.Ordinal] = byOrdinal[line.Ordinal] is null
            ? line
            : throw new ArgumentException($"{line.Instrument} is in the index twice.", nameof(line));
        SpunOff += CountOf(line);
    }
}
