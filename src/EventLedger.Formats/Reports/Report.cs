namespace EventLedger.Formats.Reports;

public enum Verdict
{
    Done,

    /// <summary>A verification or a comparison found a difference.</summary>
    Differs,

    /// <summary>Part of the work is recorded, and the rest was refused.</summary>
    StoppedShort,
}

/// <param name="Places">Rounds a number for the eye. CSV and JSON keep every digit.</param>
/// <param name="Percent">Shows a fraction to the eye as a percentage.</param>
public sealed record Column(string Name, int? Places = null, bool Percent = false)
{
    public static implicit operator Column(string name) => new(name);
}

/// <summary>A cell is null, a string, a bool, an int, a long, a decimal, a LocalDate or an Instant.</summary>
/// <param name="Name">The key in JSON.</param>
/// <param name="Title">The heading for the eye.</param>
public sealed record Table(
    string Name,
    IReadOnlyList<Column> Columns,
    IReadOnlyList<IReadOnlyList<object?>> Rows,
    string? Title = null
);

public sealed record Field(Column Column, object? Value);

/// <summary>The answer to any request, in a form that the command line, the API and the pages can all show.</summary>
public sealed record Report
{
    /// <summary>Sentences for people, shown first.</summary>
    public IReadOnlyList<string> Summary { get; init; } = [];
    public IReadOnlyList<Field> Fields { get; init; } = [];
    public IReadOnlyList<Table> Tables { get; init; } = [];
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Why the verdict is not <see cref="Verdict.Done"/>.</summary>
    public IReadOnlyList<Problem> Problems { get; init; } = [];
    public Verdict Verdict { get; init; }

    public static Report Of(Table table) => new() { Tables = [table] };

    public static Report Saying(params IReadOnlyList<string> sentences) => new() { Summary = sentences };

    public Table Table(string name) => Tables.Single(table => table.Name == name);

    public object? Field(string name) => Fields.Single(field => field.Column.Name == name).Value;
}
