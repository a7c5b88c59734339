namespace EventLedger.Application;

/// <summary>Who may send one type of request.</summary>
public sealed record Clearance(Type Request, IReadOnlyList<Role> Roles)
{
    /// <summary>The request as a regulator of these indices may send it, or null if it reaches beyond them.</summary>
    internal Func<ILedgerRequest, IReadOnlyList<string>, ILedgerRequest?> Confine { get; init; } = (_, _) => null;

    /// <summary>The answer covers every index, so a regulator gets only the rows whose <c>index</c> is theirs.</summary>
    internal bool ByRow { get; init; }
}

/// <summary>A request that a person may send, and what they may see of its answer.</summary>
public sealed record Permit(ILedgerRequest Request, IReadOnlyList<string>? OnlyRowsOf = null)
{
    public Report Visible(Report report) =>
        OnlyRowsOf is null ? report : new() { Tables = [.. report.Tables.Select(table => Visible(table, OnlyRowsOf))] };

    private static Table Visible(Table table, IReadOnlyList<string> indices)
    {
        var at = table.Columns.Select(column => column.Name).ToList().IndexOf("index");
        return table with { Rows = [.. table.Rows.Where(row => at >= 0 && row[at] is string code && indices.Contains(code))] };
    }
}
