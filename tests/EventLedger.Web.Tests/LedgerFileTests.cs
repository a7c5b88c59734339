using Microsoft.Data.Sqlite;

namespace EventLedger.Web.Tests;

/// <summary>What happens to a SQLite file while a real server has it open.</summary>
public sealed class LedgerFileTests : IDisposable
{
    private readonly Desk desk = Launched();

    public void Dispose() => desk.Dispose();

    [Theory]
    [InlineData("moved aside")]
    [InlineData("renamed over")]
    [InlineData("linked elsewhere")]
    public async Task A_server_refuses_once_its_file_is_replaced_and_a_new_one_serves_the_new_file(string how)
    {
        var key = Key("operator");
        if (how == "linked elsewhere")
        {
            File.Move(desk.Ledger, desk.PathOf("first.db"));
            File.CreateSymbolicLink(desk.Ledger, "first.db");
        }
        desk.Run($"backup --out '{desk.PathOf("backup.db")}'");
        using (var server = Tool.Serve(desk))
        {
            var clerk = new Client(await server.Address, key);
            (await Enter(clerk, "B")).Is(200);

            foreach (var file in how == "moved aside" ? Directory.GetFiles(desk.Folder, "ledger.db*") : [])
                File.Move(file, desk.PathOf("aside-" + Path.GetFileName(file)));
            if (how == "linked elsewhere")
                File.Move(File.CreateSymbolicLink(desk.PathOf("link"), "backup.db").FullName, desk.Ledger, overwrite: true);
            else
                File.Move(desk.PathOf("backup.db"), desk.Ledger, overwrite: true);

            // The second comes after the server has dropped the connection that noticed.
            (await Enter(clerk, "A")).Is(503);
            (await Enter(clerk, "A")).Is(503);
            (await clerk.Get("/health")).Is(503);
            await Tool.Until(() =>
                server.Output.Any(line => line.Contains("moved, deleted or replaced", StringComparison.Ordinal))
            );
        }
        using var next = Tool.Serve(desk);

        (await Enter(new(await next.Address, key), "A")).Is(200);

        Assert.Equal([Tuesday, Monday], [desk.Table("prices A")[^1]["date"], desk.Table("prices B")[^1]["date"]]);
        desk.Run("verify");
    }

    [Fact]
    public async Task A_server_goes_by_the_bytes_that_were_copied_over_its_idle_file()
    {
        var key = Key("operator");
        var earlier = await File.ReadAllBytesAsync(desk.Ledger, TestContext.Current.CancellationToken);
        using var server = Tool.Serve(desk);
        var clerk = new Client(await server.Address, key);
        (await Enter(clerk, "B")).Is(200);

        using (var file = new FileStream(desk.Ledger, FileMode.Open, FileAccess.Write, FileShare.ReadWrite))
            await file.WriteAsync(earlier, TestContext.Current.CancellationToken);
        (await Enter(clerk, "A")).Is(200);

        Assert.Equal([Tuesday, Monday], [desk.Table("prices A")[^1]["date"], desk.Table("prices B")[^1]["date"]]);
        desk.Run("verify");
    }

    [Fact]
    public async Task A_backup_has_the_commands_that_are_only_in_the_write_ahead_log()
    {
        var key = Key("operator");
        using var server = Tool.Serve(desk);
        using var reader = Open();
        // A reader that keeps its view holds the next command back in the write-ahead log.
        using var view = reader.BeginTransaction(deferred: true);
        Sql(reader, "SELECT count(*) FROM events");
        (await Enter(new(await server.Address, key), "A")).Is(200);
        Assert.NotEqual(0, new FileInfo(desk.Ledger + "-wal").Length);

        var made = desk.Json($"backup --out '{desk.PathOf("backup.db")}'");

        using var backup = new Desk(desk.PathOf("backup.db"));
        Assert.Equal([backup.Ledger], Directory.GetFiles(desk.Folder, "backup*"));
        Assert.Equal(Tuesday, backup.Table("prices A")[^1]["date"]);
        Assert.All([desk.Json("status"), backup.Json("verify")], other =>
            Assert.Equal($"{made.GetProperty("root")}", $"{other.GetProperty("root")}")
        );
        Assert.Contains("exists already", desk.Refused($"backup --out '{backup.Ledger}'"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("UPDATE events SET subject = 'x' WHERE position = 2")]
    [InlineData("DELETE FROM event_bytes WHERE position = 2")]
    [InlineData("DELETE FROM event_bytes WHERE position = 1")]
    public void A_ledger_that_does_not_verify_gives_no_backup(string damage)
    {
        using (var file = Open())
            Sql(file, $"DROP TRIGGER events_no_update; DROP TRIGGER event_bytes_no_delete; {damage}");

        Assert.Contains(
            "'export' copies",
            desk.Run($"backup --out '{desk.PathOf("backup.db")}'", expect: 1).Error,
            StringComparison.Ordinal
        );
        Assert.Empty(Directory.GetFiles(desk.Folder, "backup*"));
    }

    /// <summary>The table is changed and changed back, and the index sees only the first change.</summary>
    [Theory]
    [InlineData(
        "UPDATE events SET type = 'document-attached' WHERE type = 'access-revoked'",
        "UPDATE events SET type = 'access-revoked' WHERE type = 'document-attached'"
    )]
    [InlineData(
        "INSERT INTO events VALUES (-1, 'access-granted', 1, NULL, NULL, 0, x'')",
        "DELETE FROM events WHERE position = -1"
    )]
    public async Task An_index_that_disagrees_with_its_table_fails_verify_until_it_is_rebuilt(string seen, string unseen)
    {
        var key = Key("auditor");
        desk.Run("access revoke auditor");
        var kept = desk.Write("kept.txt", desk.Run("checkpoint").Output);
        using (var file = Open())
            Sql(
                file,
                $"""
                DROP TRIGGER events_no_update; DROP TRIGGER events_no_delete; DROP TRIGGER events_in_order; {seen};
                CREATE TABLE hidden AS SELECT * FROM sqlite_schema WHERE name = 'events_but_ticks';
                PRAGMA writable_schema = ON; DELETE FROM sqlite_schema WHERE name = 'events_but_ticks'
                """
            );
        using (var file = Open())
            Sql(file, $"{unseen}; PRAGMA writable_schema = ON; INSERT INTO sqlite_schema SELECT * FROM hidden");

        using var verify = new Tool(desk, $"verify --checkpoint '{kept}'");
        Assert.Equal(1, await verify.Exit());
        Assert.Contains("Queries cannot trust", string.Concat(verify.Errors), StringComparison.Ordinal);
        desk.Run("rebuild");

        desk.Run($"verify --checkpoint '{kept}'");
        using var server = Tool.Serve(desk);
        (await new Client(await server.Address, key).Get("status")).Is(401);
    }

    [Theory]
    [InlineData("ALTER TABLE event_bytes RENAME TO kept; CREATE VIEW event_bytes AS SELECT * FROM kept", 1)]
    [InlineData("CREATE INDEX mine ON events (position) WHERE version = 1", 1)]
    [InlineData("CREATE INDEX mine ON events (subject); CREATE VIEW days AS SELECT day FROM events; ANALYZE; VACUUM", 0)]
    public void Verify_fails_a_layout_that_it_cannot_check_and_no_other(string sql, int status)
    {
        using (var file = Open())
            Sql(file, sql);

        Assert.Equal(status, desk.Try("verify").Status);
    }

    private static Task<Answer> Enter(Client clerk, string instrument) =>
        clerk.Post("facts/close", $$$"""{"fields":{"instrument":"{{{instrument}}}","date":"{{{Tuesday}}}","close":101}}""");

    private static void Sql(SqliteConnection file, string sql)
    {
        using var command = file.CreateCommand();
        command.CommandText = sql;
        command.ExecuteNonQuery();
    }

    private string Key(string role)
    {
        desk.Run($"access grant {role} {role}");
        return Site.KeyFor(desk, role, "--days 700");
    }

    private SqliteConnection Open()
    {
        var file = new SqliteConnection($"Data Source={desk.Ledger};Pooling=False");
        file.Open();
        return file;
    }
}
