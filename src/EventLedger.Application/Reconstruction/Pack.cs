namespace EventLedger.Application;

/// <summary>The events that a pack holds, and what was calculated from them alone.</summary>
/// <param name="Horizon">From this day on it holds every dated event.</param>
/// <param name="Positions">In order.</param>
internal sealed record Pack(
    Ledger Ledger,
    PackScope Scope,
    Checkpoint Checkpoint,
    LocalDate Horizon,
    IReadOnlyList<RunStart> Starts,
    IReadOnlyList<long> Positions,
    IReadOnlyList<Replayed> Days
)
{
    private const int MostEventBytes = 128 << 20;

    /// <summary>A year of volumes, assessed a month earlier. Only the search for a last close can go further back.</summary>
    private const int LongestLookBack = 430;

    public IntradaySheet Intraday { get; } = new(Ledger, Scope);

    public static Outcome<Pack> Gather(Ledger ledger, PackScope scope)
    {
        ledger.Connection.Progress?.Invoke($"Calculating {scope.Index.Code} again from {scope.From.Iso()}");
        var record = ledger.Facts.Family(scope.Family);
        // A day's ticks start from the close before as it then stood, which may have been restated before the day's own close.
        var first = scope.Intraday ? ledger.Facts.CalendarOf(scope.Family).Previous(scope.From) : scope.From;
        if (PeriodStarts.Find(ledger.History, scope.Family, first, scope.To).Refused(out var refusal, out var starts))
            return refusal;
        var watched = new Excerpt(ledger.Log, positions: null);
        if (new PeriodReplay(watched, record, scope.From, scope.To).From(starts).Refusal is { } differs)
            return differs;

        var launch = ledger
            .Facts.Indices.Launched(scope.Family)
            .Min(index => ledger.Facts.Indices.LaunchOf(index.Code)!.Fact.Date);
        var start = LocalDate.Min(scope.From, starts.Min(run => run.Day ?? LocalDate.Min(launch, record.Publications[0].Day)));
        var horizon = LocalDate.Min(start, LocalDate.Max(watched.EarliestCloseRead, start.PlusDays(-LongestLookBack)));
        var pack = From(ledger, scope, starts, horizon);
        return (pack.Refusal is null ? pack : From(ledger, scope, starts, Dates.Earliest)).Then<Pack>(whole =>
            whole.Intraday.Difference() is { } tick ? tick : whole
        );
    }

    /// <summary>Refuses unless the chosen events give the published figures, so no pack leaves that its reader cannot recalculate.</summary>
    private static Outcome<Pack> From(Ledger ledger, PackScope scope, List<RunStart> starts, LocalDate horizon)
    {
        var (positions, bytes) = (new Evidence(ledger, scope, horizon).Choose(), 0L);
        foreach (var position in positions)
        {
            var stored = ledger.Log.Stored(position);
            if ((bytes += stored.Bytes.Length) > MostEventBytes)
                return PackScope.TooLarge($"{(MostEventBytes >> 20).Plain()} MiB of events");
            if (Convert.ToHexStringLower(MerkleTree.Leaf(stored.Bytes)) != stored.Hash)
                return new Problem($"Event {position.Plain()} does not match its hash", Reproduction.Remedy);
        }
        var tracing = new Tracing(scope.Underlying == scope.Index.Code ? scope.Underlying : null, Lines: true);
        return new PeriodReplay(
            new Excerpt(ledger.Log, positions),
            ledger.Facts.Family(scope.Family),
            scope.From,
            scope.To,
            tracing
        )
            .From(starts)
            .Then<Pack>(days => new Pack(
                ledger,
                scope,
                Checkpoint.Of(ledger.Connection.Store, ledger.Log.Committed),
                horizon,
                starts,
                [.. positions],
                days
            ));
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
