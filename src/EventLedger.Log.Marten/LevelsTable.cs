using Npgsql;

namespace EventLedger.Log.Marten;

/// <summary>
/// Every published version of every level that has not been retracted, as rows. They are written in the transaction that appends
/// their events.
/// </summary>
internal sealed class LevelsTable(Database database, string ledger, EventCatalog catalog)
{
    public const string Create = """
        CREATE TABLE eventledger.level_versions (
            ledger text COLLATE "C" NOT NULL,
            position bigint NOT NULL,
            index_code text COLLATE "C" NOT NULL,
            family text NOT NULL,
            date date NOT NULL,
            level numeric NOT NULL,
            net numeric,
            gross numeric,
            divisor numeric,
            restatement bigint,
            recorded_at timestamptz NOT NULL,
            PRIMARY KEY (ledger, position, index_code)
        )
        """;

    private const string Columns = "position, index_code, family, date, level, net, gross, divisor, restatement, recorded_at";
    private const string Remedy = "Run rebuild to remake the read models.";
    private const int PositionsPerQuery = 512;

    private readonly string published = catalog.NameOf(typeof(LevelsPublished));
    private readonly string retracted = catalog.NameOf(typeof(LevelsRetracted));

    public static bool Has(Database database, string name) =>
        database.Rows("SELECT to_regclass($1) IS NOT NULL", row => row.GetBoolean(0), "eventledger." + name) is [true];

    public void Add(NpgsqlConnection connection, IReadOnlyList<StoredEvent> events)
    {
        Insert(connection, RowsOf(events, retractions: []));
        foreach (var (position, family, from) in RetractionsOf(events))
            connection.Execute(
                "DELETE FROM eventledger.level_versions WHERE ledger = $1 AND family = $2 AND date >= $3 AND position < $4",
                ledger,
                family,
                from,
                position
            );
    }

    public long Rebuild()
    {
        if (!database.HasSchema())
            return 0;
        RepairSchema();
        var count = 0L;
        database.Write(MartenEventStore.LockOf(ledger), transaction =>
        {
            var connection = transaction.Connection!;
            connection.Execute("DELETE FROM eventledger.level_versions WHERE ledger = $1", ledger);
            var head = connection.Rows(EventRows.Last(), row => row.GetInt64(0), ledger).FirstOrDefault();
            var retractions = RetractionsOf(
                connection.Rows(EventRows.WholeOfType, EventRows.Stored, ledger, 0L, head, retracted)
            );
            foreach (var (after, through) in Ranges(head))
            {
                var events = connection.Rows(EventRows.WholeOfType, EventRows.Stored, ledger, after, through, published);
                count += Insert(connection, RowsOf(events, retractions));
            }
            return true;
        });
        return count;
    }

    public LogFault? Check(long through)
    {
        if (!database.HasSchema())
            return null;
        if (!Has(database, "level_versions"))
            return new(0, $"The table level_versions is missing. {Remedy}");
        if (LevelViews.All.FirstOrDefault(view => !view.IsIntact(database)) is { } changed)
            return new(0, $"The view {changed.Name} is missing or was changed. {Remedy}");
        var retractions = Retractions();
        foreach (var (after, last) in Ranges(through))
        {
            // A retraction may have been committed since they were read.
            if (Compare(after, last, retractions) is not null && Compare(after, last, retractions = Retractions()) is { } fault)
                return fault;
        }
        return Stray();
    }

    private static IEnumerable<(long After, long Through)> Ranges(long through)
    {
        for (var after = 0L; after < through; after += PositionsPerQuery)
            yield return (after, Math.Min(after + PositionsPerQuery, through));
    }

    /// <summary>Returns the number of rows.</summary>
    private int Insert(NpgsqlConnection connection, List<Row> rows)
    {
        if (rows.Count == 0)
            return 0;
        using var copy = connection.BeginBinaryImport(
            $"COPY eventledger.level_versions (ledger, {Columns}) FROM STDIN (FORMAT BINARY)"
        );
        foreach (var row in rows)
        {
            copy.StartRow();
            copy.Write(ledger);
            copy.Write(row.Position);
            copy.Write(row.Index);
            copy.Write(row.Family);
            copy.Write(row.Date);
            copy.Write(row.Level);
            copy.Write(row.Net);
            copy.Write(row.Gross);
            copy.Write(row.Divisor);
            copy.Write(row.Restatement);
            copy.Write(row.RecordedAt);
        }
        copy.Complete();
        return rows.Count;
    }

    /// <summary>Only what is broken is made again, as that takes the schema's owner.</summary>
    private void RepairSchema()
    {
        var hasTable = Has(database, "level_versions");
        var broken = LevelViews.All.Where(view => !hasTable || !view.IsIntact(database)).ToList();
        if (broken.Count == 0)
            return;
        database.Write("schema", transaction =>
        {
            var connection = transaction.Connection!;
            if (!hasTable)
                connection.Execute(Create);
            foreach (var view in broken)
                connection.Execute($"DROP VIEW IF EXISTS eventledger.{view.Name}; {view.Create}");
            return true;
        });
    }

    private LogFault? Compare(long after, long through, List<Retraction> retractions)
    {
        var wanted = RowsOf(
            database.Rows(EventRows.WholeOfType, EventRows.Stored, ledger, after, through, published),
            retractions
        );
        var found = database.Rows(
            $"""
            SELECT {Columns} FROM eventledger.level_versions
            WHERE ledger = $1 AND position > $2 AND position <= $3 ORDER BY position, index_code
            """,
            Row.Read,
            ledger,
            after,
            through
        );
        var same = wanted.Zip(found).TakeWhile(pair => pair.First == pair.Second).Count();
        return wanted.Skip(same).Take(1).Concat(found.Skip(same).Take(1)).MinBy(row => row.Position) is { } first
            ? Differs(first.Position, first.Index)
            : null;
    }

    /// <summary>One statement sees the rows and the head at one moment, so a command that commits meanwhile is no stray.</summary>
    private LogFault? Stray() =>
        database
            .Rows(
                """
                SELECT position, index_code FROM eventledger.level_versions WHERE ledger = $1
                AND (position < 1 OR position > (SELECT coalesce(max(version), 0) FROM eventledger.mt_events WHERE stream_id = $1))
                """,
                row => Differs(row.GetInt64(0), row.GetString(1)),
                ledger
            )
            .FirstOrDefault();

    private static LogFault Differs(long position, string index) =>
        new(
            position,
            $"The table level_versions differs from the log at position {position.Plain()}, index "
                + $"{UnreadableEventException.Printable(index)}. {Remedy}"
        );

    private List<Row> RowsOf(IEnumerable<StoredEvent> events, List<Retraction> retractions) =>
        [
            .. events
                .Where(stored => stored.Type == published)
                .SelectMany(stored => Row.Of(stored, (LevelsPublished)catalog.Decode(stored)))
                .Where(row =>
                    !retractions.Exists(later =>
                        later.Position > row.Position && later.Family == row.Family && later.From <= row.Date
                    )
                ),
        ];

    private List<Retraction> Retractions() =>
        RetractionsOf(database.Rows(EventRows.WholeOfType, EventRows.Stored, ledger, 0L, long.MaxValue, retracted));

    private List<Retraction> RetractionsOf(IEnumerable<StoredEvent> events) =>
        [
            .. from stored in events
            where stored.Type == retracted
            let decision = (LevelsRetracted)catalog.Decode(stored)
            select new Retraction(stored.Position, decision.Family, decision.From.ToDateOnly()),
        ];

    private sealed record Retraction(long Position, string Family, DateOnly From);

    private sealed record Row(
        long Position,
        string Index,
        string Family = "",
        DateOnly Date = default,
        decimal Level = 0,
        decimal? Net = null,
        decimal? Gross = null,
        decimal? Divisor = null,
        long? Restatement = null,
        DateTime RecordedAt = default
    )
    {
        public static IEnumerable<Row> Of(StoredEvent stored, LevelsPublished day)
        {
            // PostgreSQL keeps microseconds.
            var time = stored.RecordedAt.ToDateTimeUtc();
            time = time.AddTicks(-(time.Ticks % TimeSpan.TicksPerMicrosecond));
            return day
                .Levels.OrderBy(level => level.Index, StringComparer.Ordinal)
                .Select(l => new Row(
                    stored.Position,
                    l.Index,
                    day.Family,
                    day.Date.ToDateOnly(),
                    l.Level,
                    l.Net,
                    l.Gross,
                    l.Divisor,
                    day.Restatement,
                    time
                ));
        }

        /// <summary>A value that no event could hold leaves the row blank, so that it differs.</summary>
        public static Row Read(NpgsqlDataReader row)
        {
            try
            {
                return new(
                    row.GetInt64(0),
                    row.GetString(1),
                    row.GetString(2),
                    row.GetFieldValue<DateOnly>(3),
                    row.GetDecimal(4),
                    row.GetFieldValue<decimal?>(5),
                    row.GetFieldValue<decimal?>(6),
                    row.GetFieldValue<decimal?>(7),
                    row.GetFieldValue<long?>(8),
                    row.GetDateTime(9)
                );
            }
            catch (Exception fault) when (fault is OverflowException or InvalidCastException or ArgumentException)
            {
                return new(row.GetInt64(0), row.GetString(1));
            }
        }
    }
}
