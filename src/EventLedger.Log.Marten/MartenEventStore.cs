using Npgsql;

namespace EventLedger.Log.Marten;

/// <summary>A ledger in PostgreSQL, which any number of processes may read and write. Its tables are made by the first append.</summary>
public sealed class MartenEventStore : IEventStore, IReadModels
{
    private const long FirstPageRows = 256;
    private const long PageBytes = 2 << 20;
    private const long HeadingBytes = 200;
    private const int EventsPerSave = 1000;
    private const int BytesPerSave = 8 << 20;

    private readonly string ledger;
    private readonly Database database;
    private readonly Replica replica;
    private readonly StorageCheck storage;
    private readonly Standbys standbys;
    private readonly LevelsTable levels;

    private MartenEventStore(LedgerUrl url, EventCatalog catalog)
    {
        (ledger, database) = (url.Ledger, Database.At(url.Primary));
        var copy = url.Replica is null ? null : Database.At(url.Replica);
        (replica, storage, standbys) = (new(database, copy, ledger), new(database, copy, ledger), new(url.CommitTimeout));
        levels = new(database, ledger, catalog);
        Snapshots = new PostgresSnapshots(database, ledger);
    }

    public ISnapshotStore Snapshots { get; }

    /// <summary>Whether the text is meant as a PostgreSQL URL, not as the path of a file.</summary>
    public static bool IsUrl(string text) => UrlSyntax.HasScheme(text);

    /// <summary>Checks the URL. The server is not called until the store is used.</summary>
    /// <param name="url">Such as <c>postgresql://user@host:port/database?ledger=NAME</c>.</param>
    /// <param name="variable">Gives PGHOST and the like. By default they are the process's.</param>
    public static Outcome<IEventStore> Open(string url, EventCatalog? catalog = null, Func<string, string?>? variable = null) =>
        LedgerUrl
            .Parse(url, variable ?? Environment.GetEnvironmentVariable)
            .Then<IEventStore>(parsed => new MartenEventStore(parsed, catalog ?? EventCatalog.Standard));

    /// <summary>Every request starts here, so the same statement checks what is remembered of the server.</summary>
    public LogHead Head()
    {
        if (database.Rows(EventRows.Last(database.IsAsRemembered), EventRows.Head, ledger) is [var head, ..])
            return head;
        database.Forget();
        return database.Rows(EventRows.Last(), EventRows.Head, ledger).FirstOrDefault(LogHead.Empty);
    }

    public IEnumerable<StoredEvent> Read(long after, long through) =>
        Pages(after, through, EventRows.Whole, EventRows.Stored, stored => stored.Bytes);

    public IEnumerable<EventOutline> Outline(long after, long through, IReadOnlySet<string> withoutBytes) =>
        Pages(after, through, EventRows.Outlines, EventRows.Outline, outline => outline.Bytes, [withoutBytes.ToArray()]);

    public IEnumerable<EventOutline> OutlineSkippingTicks(long after, long through, IReadOnlySet<string> withoutBytes)
    {
        for (var size = FirstPageRows; after < through; )
        {
            var page = replica.Rows(
                through,
                EventRows.OutlinesButTicks,
                EventRows.Outline,
                ledger,
                after,
                through,
                withoutBytes.ToArray(),
                size
            );
            var end = page.Count < size ? through : page[^1].Position;
            var gaps = page.Select(row => row.Position - 1)
                .Append(end)
                .Except(page.Select(row => row.Position))
                .Where(at => at > after)
                .ToArray();
            var ticks = gaps.Length == 0 ? [] : replica.Rows(through, EventRows.OutlinesAt, EventRows.Outline, ledger, gaps);
            foreach (var row in page.Concat(ticks).OrderBy(row => row.Position))
                yield return row;
            var weight = 1 + page.Sum(row => HeadingBytes + (row.Bytes?.LongLength ?? 0));
            (after, size) = (end, Math.Clamp(size * PageBytes / weight, 1, 8 * size));
        }
    }

    public IEnumerable<byte[]> Hashes(long through) =>
        Pages(0, through, EventRows.Heads, EventRows.Head, _ => null).Select(head => Convert.FromHexString(head.Hash!));

    /// <summary>The time is read as verify reads it. In SQL, jsonb would order a number in quotes before every other.</summary>
    public long PositionAt(Instant time) =>
        Ticks.LastWhere(Head().Position, position =>
            database.Rows(EventRows.HeadAt, EventRows.Head, ledger, position) is [var row, ..] && row.RecordedAt <= time
        );

    public bool TryAppend(LogHead expected, IEnumerable<StoredEvent> events)
    {
        if (!database.HasSchema())
        {
            if (expected.Position != 0)
                return false;
            Schema.Create(database);
        }
        return database.Write(
            LockOf(ledger),
            transaction =>
            {
                var connection = transaction.Connection!;
                if (connection.Rows(EventRows.Last(), EventRows.Head, ledger).FirstOrDefault(LogHead.Empty) != expected)
                    return false;
                foreach (var batch in Batches(events.Following(expected.Position)))
                {
                    database.Stream.Append(transaction, ledger, batch);
                    levels.Add(connection, batch);
                }
                return true;
            },
            standbys
        );
    }

    /// <summary>The event is looked for again each time, because a failover may have come since it was read.</summary>
    public bool Confirm(LogHead head) =>
        head.Position == 0
        || database
            .Rows($"{EventRows.HeadAt} AND NOT ({Standbys.AreAwaited})", EventRows.Head, ledger, head.Position)
            .Contains(head)
        || database.Write(
            lockName: null,
            transaction =>
            {
                Standbys.GiveSomethingToAwait(transaction.Connection!);
                return transaction.Connection!.Rows(EventRows.HeadAt, EventRows.Head, ledger, head.Position).Contains(head);
            },
            standbys
        );

    public Problem? CheckStorage(long through) => storage.Fault(through);

    public void Reindex() => storage.Reindex();

    public long Rebuild() => levels.Rebuild();

    public LogFault? Check(long through) => levels.Check(through);

    /// <summary>Does nothing: no connection is held between calls, and the pool lasts as long as the process.</summary>
    public void Dispose() { }

    internal static string LockOf(string ledger) => "ledger " + ledger;

    private static IEnumerable<List<StoredEvent>> Batches(IEnumerable<StoredEvent> events)
    {
        var (batch, bytes) = (new List<StoredEvent>(), 0L);
        foreach (var stored in events)
        {
            batch.Add(stored);
            bytes += stored.Bytes.Length;
            if (batch.Count < EventsPerSave && bytes < BytesPerSave)
                continue;
            yield return batch;
            (batch, bytes) = ([], 0);
        }
        if (batch.Count > 0)
            yield return batch;
    }

    /// <summary>
    /// Short queries bound the memory, and keep no connection or snapshot open while the caller works. Each takes as many
    /// rows as would have filled a page, going by the last.
    /// </summary>
    private IEnumerable<T> Pages<T>(
        long after,
        long through,
        string sql,
        Func<NpgsqlDataReader, T> map,
        Func<T, byte[]?> bytes,
        object[]? more = null
    )
    {
        for (var (from, size) = (Math.Max(after, 0), FirstPageRows); from < through; )
        {
            var to = from + Math.Min(size, through - from);
            var page = replica.Rows(to, sql, map, [ledger, from, to, .. more ?? []]);
            foreach (var row in page)
                yield return row;
            if (page.Count < size)
                yield break;
            var weight = page.Sum(row => HeadingBytes + (bytes(row)?.LongLength ?? 0));
            (from, size) = (to, Math.Clamp(size * PageBytes / weight, 1, 8 * size));
        }
    }
}
