using System.Text;
using Microsoft.Data.Sqlite;
using static SQLitePCL.raw;

namespace EventLedger.Log.Sqlite;

/// <summary>A ledger in one file, which several processes may use. The file is made by the first append.</summary>
public sealed class SqliteEventStore : IEventStore
{
    private readonly LedgerFile file;
    private readonly FileAudit audit;

    /// <summary>There are few types and many events, so each name is made into a string once.</summary>
    private readonly List<(byte[] Utf8, string Name)> typeNames = [];

    /// <param name="patience">How long to wait for another writer: a minute, unless given.</param>
    public SqliteEventStore(string path, TimeSpan? patience = null)
    {
        file = new(path, patience ?? TimeSpan.FromMinutes(1));
        (Snapshots, audit) = (new SqliteSnapshots(file), new(file, path));
    }

    public ISnapshotStore Snapshots { get; }

    public LogHead Head()
    {
        file.Refresh();
        return file.Rows(
                "SELECT position, hash, recorded_at FROM events ORDER BY position DESC LIMIT 1",
                Checked(row => new LogHead(row.GetInt64(0), Hex(row, 1), Instant.FromUnixTimeTicks(row.GetInt64(2))))
            )
            .FirstOrDefault(LogHead.Empty);
    }

    public IEnumerable<StoredEvent> Read(long after, long through) =>
        file.Rows(
            """
            SELECT position, type, version, subject, day, bytes, recorded_at, hash
            FROM events JOIN event_bytes USING (position) WHERE position > $1 AND position <= $2 ORDER BY position
            """,
            Checked(row =>
            {
                var (position, type, version, subject, day, bytes) = Outline(row);
                var time = Instant.FromUnixTimeTicks(row.GetInt64(6));
                return new StoredEvent(position, type, version, subject, day, time, Hex(row, 7), bytes ?? []);
            }),
            after,
            through
        );

    public IEnumerable<EventOutline> Outline(long after, long through, IReadOnlySet<string> withoutBytes) =>
        Outline(after, through, withoutBytes, "TRUE");

    public IEnumerable<EventOutline> OutlineSkippingTicks(long after, long through, IReadOnlySet<string> withoutBytes) =>
        Ticks.Between(Outline(after, through, withoutBytes, Schema.NoTick), after, through, last =>
            Outline(last - 1, last, withoutBytes)
        );

    private IEnumerable<EventOutline> Outline(long after, long through, IReadOnlySet<string> withoutBytes, string condition) =>
        file.Rows(
            $"""
            SELECT position, type, version, subject, day,
                CASE WHEN type NOT IN ({string.Join(", ", withoutBytes.Select((_, at) => "$" + (at + 3).Plain()))})
                THEN (SELECT bytes FROM event_bytes WHERE position = events.position) END
            FROM events WHERE position > $1 AND position <= $2 AND {condition} ORDER BY position
            """,
            Checked(Outline),
            [after, through, .. withoutBytes]
        );

    public IEnumerable<byte[]> Hashes(long through) =>
        file.Rows(
            "SELECT hash FROM events WHERE position > 0 AND position <= $1 ORDER BY position",
            row => sqlite3_column_blob(row.Handle, 0).ToArray(),
            through
        );

    public long PositionAt(Instant time) =>
        Ticks.LastWhere(Head().Position, position =>
            file.Rows(
                    "SELECT 1 FROM events WHERE position = $1 AND recorded_at <= $2",
                    _ => true,
                    position,
                    time.ToUnixTimeTicks()
                )
                .Any()
        );

    public bool TryAppend(LogHead expected, IEnumerable<StoredEvent> events)
    {
        if (Head() != expected)
            return false;
        using var pending = events.Following(expected.Position).GetEnumerator();
        return !pending.MoveNext()
            || file.Write(() =>
            {
                if (Head() != expected)
                    return false;
                do Insert(pending.Current);
                while (pending.MoveNext());
                return true;
            });
    }

    public Problem? CheckStorage(long through) => audit.Check();

    public void Reindex() => audit.Reindex();

    public void Dispose() => file.Dispose();

    private void Insert(StoredEvent stored)
    {
        file.Execute(
            "INSERT INTO events VALUES ($1, $2, $3, $4, $5, $6, $7)",
            stored.Position,
            stored.Type,
            stored.Version,
            stored.Subject,
            stored.Day is { } day ? Schema.Number(day) : null,
            stored.RecordedAt.ToUnixTimeTicks(),
            Convert.FromHexString(stored.Hash)
        );
        file.Execute("INSERT INTO event_bytes VALUES ($1, $2)", stored.Position, stored.Bytes);
    }

    /// <summary>Every cold start reads each row, so the columns are taken from the statement itself, without the reader's checks.</summary>
    private EventOutline Outline(SqliteDataReader reader)
    {
        var row = reader.Handle;
        var day = sqlite3_column_int64(row, 4);
        return new(
            sqlite3_column_int64(row, 0),
            TypeName(sqlite3_column_blob(row, 1)),
            (int)sqlite3_column_int64(row, 2),
            sqlite3_column_text(row, 3).utf8_to_string(),
            day == 0 ? null : Schema.Day(day),
            sqlite3_column_blob(row, 5) is { IsEmpty: false } bytes ? bytes.ToArray() : null
        );
    }

    private string TypeName(ReadOnlySpan<byte> utf8)
    {
        foreach (var known in typeNames)
        {
            if (utf8.SequenceEqual(known.Utf8))
                return known.Name;
        }
        typeNames.Add((utf8.ToArray(), Encoding.UTF8.GetString(utf8)));
        return typeNames[^1].Name;
    }

    private static string Hex(SqliteDataReader row, int column) =>
        Convert.ToHexStringLower(sqlite3_column_blob(row.Handle, column));

    /// <summary>For rows that begin with the position: a column that was edited out of range is a fault of that event.</summary>
    private static Func<SqliteDataReader, T> Checked<T>(Func<SqliteDataReader, T> map) =>
        row =>
        {
            try
            {
                return map(row);
            }
            catch (Exception fault) when (fault is ArgumentException or OverflowException or InvalidOperationException)
            {
                throw UnreadableEventException.Damaged(row.GetInt64(0), fault);
            }
        };
}
