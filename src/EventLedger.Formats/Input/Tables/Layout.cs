namespace EventLedger.Formats.Input;

/// <summary>Where one fact's fields are in a row. A wide table has such a group for each instrument.</summary>
/// <param name="Given">Fields that are the same in every row, and stand in none.</param>
internal sealed record ColumnGroup(IReadOnlyDictionary<string, int> At, IReadOnlyDictionary<string, string> Given)
{
    /// <summary>Fractions whose header has the per cent sign, so that 45 is 45%.</summary>
    public IReadOnlyList<string> PerCent { get; init; } = [];

    public ColumnGroup(IReadOnlyDictionary<string, int> at)
        : this(at, new Dictionary<string, string>()) { }

    public ColumnGroup With(string column, string value) =>
        this with
        {
            Given = new Dictionary<string, string>(Given) { [column] = value },
        };
}

/// <summary>What a sheet holds, and where.</summary>
/// <param name="Header">The last row before the data. It is on line 0 if the file has none.</param>
/// <param name="InWords">The kind of table and its columns.</param>
internal sealed record Layout(TableShape Shape, SheetRow Header, IReadOnlyList<ColumnGroup> Groups, string InWords)
{
    /// <summary>Comma-separated, with the ledger's own headers and ISO dates.</summary>
    public bool OwnForm { get; init; }

    /// <summary>A blank stands for no value on that day, and is not a slip.</summary>
    public bool HasGaps { get; init; }

    public DateOrder? UsualDates { get; init; }

    /// <summary>Columns that are not read, but whose numbers show the file's decimal mark.</summary>
    public IReadOnlyList<int> OtherNumbers { get; init; } = [];

    /// <summary>The columns as the header spells them, and what each is read as.</summary>
    public static string Spelt(SheetRow header, IReadOnlyDictionary<string, int> at) =>
        string.Join(
            ", ",
            at.OrderBy(field => field.Value)
                .Select(field => header[field.Value] == field.Key ? field.Key : $"'{header[field.Value]}' as {field.Key}")
        );

    public IEnumerable<(int At, CellType Type)> Typed() =>
        Groups
            .SelectMany(group => group.At)
            .Select(field => (field.Value, Shape.Column(field.Key).Type))
            .Concat(OtherNumbers.Select(at => (at, CellType.Number)))
            .Distinct();
}
