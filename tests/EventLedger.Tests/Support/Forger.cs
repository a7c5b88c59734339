using EventLedger.Log;
using EventLedger.Log.Sqlite;
using Microsoft.Data.Sqlite;

namespace EventLedger.Tests;

/// <summary>What someone with the ledger's file can do to it.</summary>
internal static class Forger
{
    /// <summary>Runs a statement after dropping the triggers that would refuse it.</summary>
    public static void Sql(string ledger, string statement)
    {
        using var connection = new SqliteConnection($"Data Source={ledger};Pooling=False");
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText =
            "SELECT coalesce(group_concat('DROP TRIGGER ' || name || ';', ''), '') FROM sqlite_master WHERE type = 'trigger'";
        command.CommandText = (string)command.ExecuteScalar()! + statement;
        Assert.NotEqual(0, command.ExecuteNonQuery());
    }

    /// <summary>Writes the log anew with sound hashes. Null leaves an event out.</summary>
    /// <returns>The forged ledger's path.</returns>
    public static string Rewrite(Desk desk, Func<ILedgerEvent, ILedgerEvent?> change)
    {
        var path = desk.PathOf($"forged-{Guid.NewGuid():N}.db");
        using SqliteEventStore source = new(desk.Ledger),
            target = new(path);
        var (original, forged) = (EventLog.Open(source), EventLog.Open(target));
        for (var position = 1; position <= original.Position; position++)
        {
            if (change(original.Read(position)) is { } data)
                forged.Stage(data);
        }
        Assert.True(forged.TryCommit(new("operator", "import"), desk.Clock.GetCurrentInstant()));
        return path;
    }
}
