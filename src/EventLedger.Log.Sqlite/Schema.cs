namespace EventLedger.Log.Sqlite;

/// <summary>The layout of a ledger file.</summary>
internal static class Schema
{
    /// <summary>"EvLg" in ASCII.</summary>
    public const int ApplicationId = 0x45764C67;
    public const int Version = 1;

    public const string NoTick = $"type <> '{Ticks.Type}'";

    public static IReadOnlyList<string> Tables { get; } = ["events", "event_bytes", "snapshots"];

    /// <summary>
    /// The bytes have a table of their own, so that a pass over the headings does not page through them. The triggers on
    /// INSERT are there because INSERT OR REPLACE deletes a row without firing a trigger on DELETE.
    /// </summary>
    public static string Create =>
        $"""
            PRAGMA application_id = {ApplicationId.Plain()};
            PRAGMA user_version = {Version.Plain()};
            CREATE TABLE events (
                position INTEGER PRIMARY KEY,
                type TEXT NOT NULL,
                version INTEGER NOT NULL,
                subject TEXT,
                day INTEGER, -- YYYYMMDD
                recorded_at INTEGER NOT NULL, -- in 100 ns since 1970, UTC
                hash BLOB NOT NULL
            ) STRICT;
            CREATE INDEX events_but_ticks ON events (position, type, version, subject, day) WHERE {NoTick};
            CREATE TABLE event_bytes (position INTEGER PRIMARY KEY, bytes BLOB NOT NULL) STRICT;
            CREATE TABLE snapshots (
                position INTEGER NOT NULL,
                family TEXT NOT NULL,
                day INTEGER NOT NULL,
                hash TEXT NOT NULL,
                code_version INTEGER NOT NULL,
                state BLOB NOT NULL,
                UNIQUE (position, family)
            ) STRICT;
            CREATE INDEX snapshot_keys ON snapshots (position, family, day, hash, code_version);
            {AppendOnly("events")}
            {AppendOnly("event_bytes")}
            """;

    public static long Number(LocalDate day) => day.Year * 10_000 + day.Month * 100 + day.Day;

    public static LocalDate Day(long number) => new((int)(number / 10_000), (int)(number / 100 % 100), (int)(number % 100));

    private static string AppendOnly(string table) =>
        $"""
            CREATE TRIGGER {table}_no_update BEFORE UPDATE ON {table}
            BEGIN SELECT RAISE(ABORT, 'The log is append-only: an event cannot be changed'); END;
            CREATE TRIGGER {table}_no_delete BEFORE DELETE ON {table}
            BEGIN SELECT RAISE(ABORT, 'The log is append-only: an event cannot be removed'); END;
            CREATE TRIGGER {table}_in_order BEFORE INSERT ON {table}
            WHEN NEW.position IS NOT coalesce((SELECT max(position) FROM {table}), 0) + 1
            BEGIN SELECT RAISE(ABORT, 'The log is append-only: an event takes the next position'); END;
            """;
}
