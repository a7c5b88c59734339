namespace EventLedger.Methodology;

/// <summary>The parameters in force on a day: a book's versions so far, each laid over those before it.</summary>
public sealed class Rules
{
    private readonly Dictionary<string, decimal> values = [];

    public Rules(params IReadOnlyList<RuleBookVersion> versions)
    {
        foreach (var parameter in versions.SelectMany(version => version.Parameters))
            values[parameter.Name] = parameter.Value;
        Versions = [.. versions.GroupBy(version => version.Book).Select(book => $"{book.Key} {book.Last().Version}")];
    }

    /// <summary>The latest version of each book involved, such as <c>bel 18-02</c>.</summary>
    public IReadOnlyList<string> Versions { get; }

    public IReadOnlyDictionary<string, decimal> All => values;

    public decimal this[string name] => values[name];

    /// <summary>A parameter of one index of the book, such as <c>AEX.members</c>.</summary>
    public decimal this[string index, string name] => values[$"{index}.{name}"];

    public int Count(string name) => (int)this[name];

    public int Count(string index, string name) => (int)this[index, name];

    public bool Has(string index, string name) => values.ContainsKey($"{index}.{name}");

    public bool IsOn(string name) => values.GetValueOrDefault(name) != 0;
}
