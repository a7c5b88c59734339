namespace EventLedger.Web.Pages;

/// <summary>A table's row, read by the names of its columns. A column that it lacks is null.</summary>
public readonly record struct Cells(Table Table, IReadOnlyList<object?> Values)
{
    public object? this[string name]
    {
        get
        {
            for (var at = 0; at < Table.Columns.Count; at++)
            {
                if (Table.Columns[at].Name == name)
                    return Values[at];
            }
            return null;
        }
    }

    public string? Text(string name) => this[name] as string;

    public decimal? Number(string name) => this[name] as decimal?;

    public long? Whole(string name) => this[name] is int small ? small : this[name] as long?;

    public LocalDate? Date(string name) => this[name] as LocalDate?;
}

/// <summary>Reads a report that may be empty, because the person may not ask for it.</summary>
public static class ReportReading
{
    public static Table Part(this Report report, string name) =>
        report.Tables.FirstOrDefault(table => table.Name == name) ?? new(name, [], []);

    public static List<Cells> Cells(this Table table) => [.. table.Rows.Select(row => new Cells(table, row))];

    public static List<Cells> Cells(this Report report, string name) => report.Part(name).Cells();

    public static Table Where(this Table table, Func<Cells, bool> keep) =>
        table with
        {
            Rows = [.. table.Rows.Where(row => keep(new(table, row)))],
        };

    public static Table Reversed(this Table table) => table with { Rows = [.. table.Rows.Reverse()] };

    public static object? Value(this Report report, string name) =>
        report.Fields.FirstOrDefault(one => one.Column.Name == name)?.Value;

    public static string? Text(this Report report, string name) => report.Value(name) as string;

    public static decimal? Number(this Report report, string name) => report.Value(name) as decimal?;

    public static long? Whole(this Report report, string name) =>
        report.Value(name) is int small ? small : report.Value(name) as long?;

    public static LocalDate? Date(this Report report, string name) => report.Value(name) as LocalDate?;
}
