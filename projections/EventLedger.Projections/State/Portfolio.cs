namespace EventLedger.Projections;

/// <summary>The lines of an index, in order of instrument.</summary>
public sealed class Portfolio
{
    private static readonly Comparer<Line> ByInstrument = Comparer<Line>.Create(
        (a, b) => string.CompareOrdinal(a.Instrument, b.Instrument)
    );

    private readonly List<Line> lines;
    private readonly Dictionary<int, Line> byOrdinal;

    internal Portfolio(IEnumerable<Line> lines)
    {
        this.lines = [.. lines.Order(ByInstrument)];
        byOrdinal = this.lines.ToDictionary(line => line.Holding.Ordinal);
    }

    public IReadOnlyList<Line> Lines => lines;

    /// <summary>The hash of the holdings, kept until one of them changes.</summary>
    internal byte[]? HoldingsHash { get; set; }

    internal ReadOnlySpan<Line> Span => System.Runtime.InteropServices.CollectionsMarshal.AsSpan(lines);

    public Line? Find(Listing listing) => Find(listing.Ordinal);

    internal Line? Find(int ordinal) => byOrdinal.GetValueOrDefault(ordinal);

    internal Portfolio Copy() => new(lines.Select(line => line.Copy())) { HoldingsHash = HoldingsHash };

    internal void Add(Line line)
    {
        byOrdinal.Add(line.Holding.Ordinal, line);
        lines.Insert(~lines.BinarySearch(line, ByInstrument), line);
        HoldingsHash = null;
    }

    internal void Remove(Line line)
    {
        byOrdinal.Remove(line.Holding.Ordinal);
        lines.Remove(line);
        HoldingsHash = null;
    }

    internal void Change(Line line, Holding holding)
    {
        line.Hold(holding);
        HoldingsHash = null;
    }

    /// <summary>Each line takes its close, unless it has none or the close is older than an adjustment.</summary>
    internal void Take(DayCloses closes, Listings listings)
    {
        foreach (var line in Span)
        {
            var holding = line.Holding;
            if (!closes.Has(holding.Ordinal) || line.AdjustedOn > closes.Date)
                continue;
            (line.Price, line.ClosedOn, line.AdjustedOn) = (closes.Close(holding.Ordinal), closes.Date, null);
            if (listings[holding.Ordinal].On(closes.Date).Currency is var currency && currency != holding.Currency)
                Change(line, holding with { Currency = currency });
        }
    }
}
