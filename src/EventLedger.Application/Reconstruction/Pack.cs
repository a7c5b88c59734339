namespace EventLedger.Application;

/// <summary>The events that a pack holds, and what was calculated from them alone.</summary>
/// <param name="Horizon">From this day on it holds every dated event.</param>
/// <param name="Positions">In order.</param>
internal sealed record Pack(
    Ledger Ledger,
    PackScope Scope,
    Disclosure Disclosure,
    LocalDate Horizon,
    IReadOnlyList<PeriodStanding> Standings,
    IReadOnlyList<long> Positions,
    IReadOnlyList<Replayed> Days
)
{
    private const int MostEventBytes = 128 << 20;

    /// <summary>A year of volumes, assessed a month earlier. Only the search for a last close can go further back.</summary>
    private const int LongestLookBack = 430;

    public IEnumerable<RunStart> Starts => Standings.SelectMany(standing => standing.Starts);

    public Checkpoint Checkpoint => Disclosure.Checkpoint;

    public IntradaySheet Intraday { get; } = new(Ledger, Scope);

    public static Outcome<Pack> Gather(Ledger ledger, PackScope scope)
    {
        ledger.Connection.Progress?.Invoke($"Calculating {scope.Index.Code} again from {scope.From.Iso()}");
        var record = ledger.Facts.Family(scope.Family);
        // A day's ticks start from the close before as it then stood, which may have been restated before the day's own close.
        var first = scope.Intraday ? ledger.Facts.CalendarOf(scope.Family).Previous(scope.From) : scope.From;
        if (PeriodStarts.Find(ledger.History, scope.Family, first, scope.To).Refused(out var refusal, out var standings))
            return refusal;
        var watched = new Excerpt(ledger.Log, positions: null);
        if (PeriodReplay.Of(watched, standings, scope.From, scope.To).Refusal is { } differs)
            return differs;

        var launch = ledger
            .Facts.Indices.Launched(scope.Family)
            .Select(index => ledger.Facts.Indices.LaunchOf(index.Code)!.Fact.Date)
            .Concat(record.EverPublished.Select(one => one.Day))
            .Min();
        var start = LocalDate.Min(scope.From, standings.SelectMany(standing => standing.Starts).Min(run => run.Day ?? launch));
        var horizon = LocalDate.Min(start, LocalDate.Max(watched.EarliestCloseRead, start.PlusDays(-LongestLookBack)));
        var disclosure = new Disclosure(ledger, scope);
        var pack = From(ledger, scope, disclosure, standings, horizon);
        return (pack.Refusal is null ? pack : From(ledger, scope, disclosure, standings, Dates.Earliest)).Then<Pack>(whole =>
            whole.Intraday.Difference() is { } tick ? tick : whole
        );
    }

    /// <summary>Refuses unless the chosen events give the published figures, so no pack leaves that its reader cannot recalculate.</summary>
    private static Outcome<Pack> From(
        Ledger ledger,
        PackScope scope,
        Disclosure disclosure,
        List<PeriodStanding> standings,
        LocalDate horizon
    )
    {
        var (positions, bytes) = (new Evidence(ledger, scope, disclosure, horizon).Choose(), 0L);
        foreach (var position in positions)
        {
            var stored = ledger.Log.Stored(position);
            if ((bytes += stored.Bytes.Length) > MostEventBytes)
                return PackScope.TooLarge($"{(MostEventBytes >> 20).Plain()} MiB of events");
            if (Convert.ToHexStringLower(MerkleTree.Leaf(stored.Bytes)) != stored.Hash)
                return new Problem($"Event {position.Plain()} does not match its hash", Reproduction.Remedy);
        }
        var tracing = new Tracing(scope.Underlying == scope.Index.Code ? scope.Underlying : null, Lines: true);
        return PeriodReplay
            .Of(new Excerpt(ledger.Log, positions), standings, scope.From, scope.To, tracing)
            .Then<Pack>(days => new Pack(ledger, scope, disclosure, horizon, standings, [.. positions], days));
    }

    /// <summary>A log in which the events that were left out are there, but say nothing.</summary>
    /// <param name="positions">Null for all.</param>
    private sealed class Excerpt(IEventSource log, SortedSet<long>? positions) : IEventSource
    {
        public LocalDate EarliestCloseRead { get; private set; } = Dates.Latest;

        public long Position => log.Position;

        public long EndOfTicks(long position) => log.EndOfTicks(position);

        public EventHeading Heading(long position) =>
            positions?.Contains(position) != false || log.Heading(position).Type == typeof(IntradayPublished)
                ? log.Heading(position)
                : new(position, typeof(IBulkEvent), Subject: null, Day: null);

        public ILedgerEvent Read(long position)
        {
            var data = log.Read(position);
            if (data is ClosesRecorded closes)
                EarliestCloseRead = LocalDate.Min(EarliestCloseRead, closes.Date);
            return data;
        }
    }
}
