namespace EventLedger.Web.Pages;

/// <summary>How one column of a table is shown.</summary>
/// <param name="At">Its place in the table, or -1 if the page draws it.</param>
internal sealed record SheetColumn(Column Column, int At, string Heading, bool IsNumber)
{
    private static readonly HashSet<string> Changes = ["change", "day", "year", "points", "basis_points", "value_change"];
    private static readonly HashSet<string> Sentences =
    [
        "what",
        "why",
        "working",
        "reason",
        "remark",
        "text",
        "terms",
        "next",
        "read_as",
        "doubt",
        "departure",
        "decision_reason",
        "accepted_because",
    ];

    public string Name => Column.Name;

    public string? Class =>
        IsNumber ? "number"
        : Sentences.Contains(Name) ? "sentence"
        : null;

    public static List<SheetColumn> Of(Table table, string? shown)
    {
        var names = table.Columns.Select(column => column.Name).ToList();
        SheetColumn One(string name, string? heading)
        {
            var at = names.IndexOf(name);
            var isNumber = at >= 0 && table.Rows.Any(row => row[at] is decimal or int or long);
            return new(at < 0 ? name : table.Columns[at], at, heading ?? Figures.Label(name), isNumber);
        }
        var chosen = shown
            ?.Split(',', StringSplitOptions.TrimEntries)
            .Select(one => one.Split(':'))
            .Select(one => One(one[0], one.ElementAtOrDefault(1)));
        // A column that is blank from top to bottom only takes room.
        return
        [
            .. (chosen ?? names.Select(name => One(name, heading: null))).Where(one =>
                one.At < 0 || table.Rows.Any(row => row[one.At] is not null)
            ),
        ];
    }

    public string TextOf(Cells row) => At < 0 ? "" : Figures.Of(row.Values[At], Column, Changes.Contains(Name));

    public string? ClassOf(Cells row) =>
        Changes.Contains(Name) && Figures.Direction(row.Number(Name)) is { } direction ? $"{Class} {direction}" : Class;

    /// <summary>Every digit of a figure that is shown rounded.</summary>
    public string? Unrounded(Cells row) =>
        At >= 0 && row.Values[At] is decimal number && number.Scale > Column.Places ? number.Plain() : null;

    /// <summary>Blanks go last either way.</summary>
    public List<Cells> Sorted(List<Cells> rows, bool descending)
    {
        var order = Comparer<object?>.Create(
            (one, other) =>
                one is string || one?.GetType() != other?.GetType()
                    ? StringComparer.OrdinalIgnoreCase.Compare(Figures.Of(one), Figures.Of(other))
                    : Comparer<object>.Default.Compare(one, other)
        );
        var filled = rows.OrderBy(row => row.Values[At] is null);
        return
        [
            .. descending ? filled.ThenByDescending(row => row.Values[At], order) : filled.ThenBy(row => row.Values[At], order),
        ];
    }
}
