namespace EventLedger.Formats.Input;

/// <summary>The fields of the current row, by name. A field that cannot be read notes its problem and counts as blank.</summary>
internal sealed class Row(IRows cells, TableShape shape, DateConvention dates, NumberConvention numbers)
{
    private readonly List<Problem> problems = [];
    private ColumnGroup group = new(new Dictionary<string, int>());

    public int Line => cells.Line;

    public Row Start(ColumnGroup fields)
    {
        group = fields;
        problems.Clear();
        return this;
    }

    /// <summary>What could not be read, and then what the fact finds wrong with its other fields.</summary>
    public IReadOnlyList<Problem> ProblemsWith(IEnumerable<Problem> ofFact)
    {
        // The terms of an action whose type is unknown cannot be judged.
        if (problems.Exists(problem => problem.Field == "type"))
            return [.. problems];
        return [.. problems, .. ofFact.Where(found => !problems.Exists(problem => problem.Field == found.Field))];
    }

    public ReadOnlySpan<char> Raw(string column) =>
        group.At.TryGetValue(column, out var at) ? cells[at] : group.Given.GetValueOrDefault(column);

    public void Refuse(string column, string fault, string remedy) =>
        problems.Add(new(fault, remedy, column, Raw(column) is { IsEmpty: false } value ? value.ToString() : null));

    public string? Text(string column) => IsFilled(column, inText: true) ? Spelling.Tidy(Raw(column)) : null;

    public string? Upper(string column) => Text(column)?.ToUpperInvariant();

    public LocalDate? Date(string column) =>
        IsFilled(column, inText: false) && Passes(column, dates.Read(Raw(column), Line, out var date)) ? date : null;

    public decimal? Number(string column)
    {
        if (!IsFilled(column, inText: false))
            return null;
        var inPerCent = group.PerCent.Contains(column) && !Raw(column).EndsWith('%');
        if (group.At.TryGetValue(column, out var at) && cells.NumberAt(at) is { } stored)
            return inPerCent ? stored / 100 : stored;
        var text = inPerCent ? $"{Raw(column)}%" : Raw(column);
        return Passes(column, numbers.Read(text, shape.Column(column).Type, Line, out var value)) ? value : null;
    }

    public Currency? Currency(string column) =>
        Parsed(column, Domain.Currency.Parse, "It is not a currency", () => "Use three letters, such as EUR, or GBX for pence");

    public LocalTime? Time(string column) =>
        Parsed(column, Dates.TimeOfDay, "It is not a time of day", () => "Write it as 14:05, in Amsterdam time");

    public bool? Flag(string column) => Parsed(column, Spelling.YesOrNo, "It is neither yes nor no", () => "Write yes or no");

    public T? Word<T>(string column)
        where T : struct, Enum =>
        Parsed(column, Words.Parse<T>, "It is not a word that this column takes", () =>
            $"Use one of {string.Join(", ", Words.All<T>())}"
        );

    private T? Parsed<T>(string column, Func<string, T?> parse, string fault, Func<string> remedy)
        where T : struct
    {
        if (Text(column) is not { } text)
            return null;
        var value = parse(text);
        if (value is null)
            Refuse(column, fault, remedy());
        return value;
    }

    private bool Passes(string column, Problem? problem)
    {
        if (problem is not null)
            Refuse(column, problem.Fault, problem.Remedy);
        return problem is null;
    }

    private bool IsFilled(string column, bool inText)
    {
        if (!Spelling.IsNoValue(Raw(column), inText))
            return true;
        if (shape.Column(column).Required)
            Refuse(column, "It has no value", "Fill it in");
        return false;
    }
}
