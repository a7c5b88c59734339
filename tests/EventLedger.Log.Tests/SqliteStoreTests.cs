using EventLedger.Log.Sqlite;
using Microsoft.Data.Sqlite;

namespace EventLedger.Log.Tests;

public sealed class SqliteStoreTests : StoreConformance
{
    private const string DropTriggers = """
        DROP TRIGGER events_no_update; DROP TRIGGER events_no_delete;
        DROP TRIGGER event_bytes_no_update; DROP TRIGGER event_bytes_no_delete;
        """;

    private readonly Scratch scratch = new();

    private string Ledger => scratch["a ledger?#%;é.db"];

    protected override IEventStore Connect() => new SqliteEventStore(Ledger);

    protected override void CleanUp() => scratch.Dispose();

    [Fact]
    public void Only_an_append_makes_the_file()
    {
        var store = Open();

        EventLog.Open(store).TryCommit(Operator, Noon);
        store.TryAppend(LogHead.Empty, []);
        store.TryAppend(new(3, "00", Noon), new MemoryEventStore().WithHistory().Read(3, 5));
        store.Snapshots.Save([(new("TOP", 1, Day, "ab", 1), [1])]);
        store.Snapshots.Clear();
        Assert.Empty(Directory.GetFiles(scratch.Folder));

        store.WithHistory().Dispose();
        Assert.Equal([Ledger], Directory.GetFiles(scratch.Folder));
        Assert.Equal("wal", Sql("PRAGMA journal_mode"));
    }

    [Theory]
    [InlineData("UPDATE events SET subject = 'x'")]
    [InlineData("UPDATE event_bytes SET bytes = x'00'")]
    [InlineData("DELETE FROM events")]
    [InlineData("DELETE FROM event_bytes WHERE position = 5")]
    [InlineData("INSERT OR REPLACE INTO event_bytes VALUES (2, x'00')")]
    [InlineData("INSERT INTO event_bytes VALUES (7, x'00')")]
    public void Triggers_refuse_any_change(string sql)
    {
        var store = Open().WithHistory();

        Assert.Contains("append-only", Assert.Throws<SqliteException>(() => Sql(sql)).Message, StringComparison.Ordinal);
        Assert.Null(store.Audit());
    }

    [Theory]
    [InlineData("UPDATE event_bytes SET bytes = CAST(replace(bytes, '100.50', '100.51') AS BLOB)", 2, "its hash")]
    [InlineData("UPDATE events SET hash = x'00' WHERE position = 4", 4, "its hash")]
    [InlineData("DELETE FROM events WHERE position = 2", 2, "missing")]
    [InlineData(
        """
            UPDATE events SET position = -position WHERE position IN (2, 3);
            UPDATE events SET position = 5 + position WHERE position < 0;
            UPDATE event_bytes SET position = -position WHERE position IN (2, 3);
            UPDATE event_bytes SET position = 5 + position WHERE position < 0
            """,
        2,
        "reordered"
    )]
    [InlineData(
        """
            INSERT INTO events SELECT 6, type, version, subject, day, recorded_at, hash FROM events WHERE position = 2;
            INSERT INTO event_bytes SELECT 6, bytes FROM event_bytes WHERE position = 2
            """,
        6,
        "added"
    )]
    [InlineData("DELETE FROM event_bytes WHERE position = 5", 5, "missing")]
    [InlineData("DELETE FROM events WHERE position = 5", 4, "cut short")]
    [InlineData("UPDATE events SET type = 'doubts-raised' WHERE position = 3", 3, "another type")]
    [InlineData("UPDATE events SET version = 2 WHERE position = 3", 3, "another version")]
    [InlineData("UPDATE events SET subject = 'LOW' WHERE position = 4", 4, "another subject")]
    [InlineData("UPDATE events SET day = 20240316 WHERE position = 2", 2, "another day")]
    [InlineData("UPDATE events SET day = 20241399 WHERE position = 2", 2, "damaged")]
    [InlineData("UPDATE events SET recorded_at = recorded_at - 1 WHERE position = 4", 4, "another time")]
    public void Without_the_triggers_an_audit_finds_the_change(string sql, long position, string text)
    {
        var store = Open().WithHistory();

        Sql(DropTriggers + sql);

        Assert.Equal(position, store.Audit()?.Position);
        Assert.Contains(text, store.Audit()!.Text, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5000)]
    public void A_text_file_is_no_ledger(int length)
    {
        File.WriteAllText(Ledger, new string('x', length));
        AssertRefusedUntouched("is not a ledger");
    }

    [Fact]
    public void Another_programs_database_is_no_ledger()
    {
        Sql("CREATE TABLE events (id)");
        AssertRefusedUntouched("is not a ledger");
    }

    [Fact]
    public void A_newer_format_is_refused()
    {
        Open().WithHistory().Dispose();
        Sql("PRAGMA user_version = 2");
        AssertRefusedUntouched("format 2");
    }

    [Fact]
    public void A_folder_is_no_ledger_and_a_missing_one_is_named()
    {
        using SqliteEventStore folder = new(scratch.Folder),
            lost = new(scratch["none/ledger.db"]);

        Assert.Throws<NotALedgerException>(folder.Head);
        Assert.Contains("its folder exists", Assert.Throws<StoreException>(lost.WithHistory).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_file_that_was_cut_short_is_called_damaged()
    {
        Open().WithHistory().Dispose();
        File.WriteAllBytes(Ledger, File.ReadAllBytes(Ledger)[..20_000]);

        Assert.Contains("is damaged", Assert.Throws<StoreException>(Open().All).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_locked_file_can_be_read_and_a_writer_gives_up_in_plain_words()
    {
        Open().WithHistory();
        using var holder = Connection();
        using var held = holder.BeginTransaction();
        using var store = new SqliteEventStore(Ledger, patience: TimeSpan.FromMilliseconds(50));

        Open().Snapshots.Save([(new("TOP", 1, Day, "ab", 1), [1])]);
        var fault = Assert.Throws<StoreException>(() => store.Commit(Note("late")));

        Assert.Contains("locked by another process", fault.Message, StringComparison.Ordinal);
        Assert.Equal(5, store.All().Count);
        Assert.Empty(store.Snapshots.List());
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    public void A_read_only_file_or_folder_can_be_read_and_gains_no_files(bool fileWritable, bool folderWritable)
    {
        Open().WithHistory().Dispose();
        using var limits = new Permissions((Ledger, fileWritable), (scratch.Folder, folderWritable));
        using var store = Connect();

        store.Snapshots.Save([(new("TOP", 1, Day, "ab", 1), [1])]);
        var fault = Assert.Throws<StoreException>(() => store.Commit(Note("late")));

        Assert.Contains("is read-only", fault.Message, StringComparison.Ordinal);
        Assert.Equal(new MemoryEventStore().WithHistory().Lines(), store.Lines());
        Assert.Equal([Ledger], Directory.GetFiles(scratch.Folder));
    }

    private void AssertRefusedUntouched(string text)
    {
        var before = File.ReadAllBytes(Ledger);
        using (var store = Connect())
        {
            Assert.Contains(text, Assert.Throws<NotALedgerException>(store.Head).Message, StringComparison.Ordinal);
            Assert.Throws<NotALedgerException>(() => store.TryAppend(LogHead.Empty, new MemoryEventStore().WithHistory().All()));
        }
        Assert.Equal(before, File.ReadAllBytes(Ledger));
        Assert.Equal([Ledger], Directory.GetFiles(scratch.Folder));
    }

    private SqliteConnection Connection()
    {
        var connection = new SqliteConnection(
            new SqliteConnectionStringBuilder { DataSource = Ledger, Pooling = false }.ToString()
        );
        connection.Open();
        return connection;
    }

    private object? Sql(string sql)
    {
        using var connection = Connection();
        using var command = new SqliteCommand(sql, connection);
        return command.ExecuteScalar();
    }
}
