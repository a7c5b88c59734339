using Npgsql;

namespace EventLedger.Log.Marten;

/// <summary>Statements whose values are parameters: $1, $2 and so on.</summary>
internal static class Sql
{
    public static List<T> Rows<T>(
        this NpgsqlConnection connection,
        string sql,
        Func<NpgsqlDataReader, T> map,
        params object[] values
    )
    {
        using var command = Command(connection, sql, values);
        return Rows(command, map);
    }

    public static void Execute(this NpgsqlConnection connection, string sql, params object[] values)
    {
        using var command = Command(connection, sql, values);
        command.ExecuteNonQuery();
    }

    /// <summary>For a statement whose time grows with the table.</summary>
    public static List<T> RowsWithoutLimit<T>(
        this NpgsqlConnection connection,
        string sql,
        Func<NpgsqlDataReader, T> map,
        params object[] values
    )
    {
        using var command = Command(connection, sql, values);
        command.CommandTimeout = 0;
        return Rows(command, map);
    }

    private static List<T> Rows<T>(NpgsqlCommand command, Func<NpgsqlDataReader, T> map)
    {
        using var reader = command.ExecuteReader();
        var rows = new List<T>();
        while (reader.Read())
            rows.Add(map(reader));
        return rows;
    }

    private static NpgsqlCommand Command(NpgsqlConnection connection, string sql, object[] values)
    {
        var command = new NpgsqlCommand(sql, connection);
        foreach (var value in values)
            command.Parameters.Add(new() { Value = value });
        return command;
    }
}
