namespace EventLedger.Domain;

public sealed record Parameter(string Name, decimal Value);

/// <summary>
/// Parameters in force from <paramref name="Effective"/> on, in order of name. A book's first version has no date and holds
/// them all; a later one holds those that change.
/// </summary>
/// <param name="Book">A rule book's name, in lower case, or the code of a user's index that departs from its books.</param>
public sealed record RuleBookVersion(
    string Book,
    string Version,
    ValueList<Parameter> Parameters,
    LocalDate? Effective = null,
    string? Reason = null
) : IFact
{
    public FactKey Key() => new(FactKind.RuleBook, Book, Effective);

    public IEnumerable<Problem> Problems() =>
        Checks.All(
            Checks.Label("rule_book", Book),
            Checks.Label("version", Version),
            Checks.Date("effective", Effective),
            Checks.Label("reason", Reason, 2000)
        );
}
