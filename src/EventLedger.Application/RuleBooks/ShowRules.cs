namespace EventLedger.Application;

/// <summary>The versions of every rule book; or one book's or index's parameters on a day, by default as last changed.</summary>
public sealed record ShowRules(string? Book = null, LocalDate? Date = null) : Query
{
    /// <summary>For a regulator: only the rules of these indices are shown.</summary>
    internal IReadOnlyList<string>? Within { get; init; }
}

internal sealed class ShowRulesHandler(Connection connection) : QueryHandler<ShowRules>(connection)
{
    protected override bool NeedsEvents => false;

    protected override Outcome<Report> Answer(ShowRules query, Ledger ledger)
    {
        var facts = ledger.Facts;
        IReadOnlyList<RuleBookVersion> Versions(string book) =>
            facts.Rules.VersionsOf(book) is [_, ..] adopted
                ? (facts.Rules.Unrecorded(book).Count > 0 ? adopted : [.. adopted.Select(facts.Rules.Completed)])
            : BuiltInRuleBooks.Named(book) is { } first ? [first]
            : [];
        IndexDefinition? Index(string code) => facts.Indices.FindOrBuiltIn(code.ToUpperInvariant());
        var within = query
            .Within?.Select(Index)
            .OfType<IndexDefinition>()
            .SelectMany(one => one.Books().Append(one.Family))
            .ToList();
        bool IsOpen(string book) => within?.Contains(book) != false;
        if (query.Book is not { } name)
        {
            return Report.Of(
                Rows(
                    "versions",
                    ["rule_book", "version", "effective", "parameters", "event", "reason"],
                    BuiltInRuleBooks
                        .All.Concat(facts.Rules.All)
                        .Select(version => version.Book)
                        .Distinct()
                        .Where(IsOpen)
                        .SelectMany(Versions),
                    version =>
                        [
                            version.Book,
                            version.Version,
                            version.Effective,
                            version.Parameters.Count,
                            facts.Find(version.Key())?.Position,
                            version.Reason,
                        ]
                )
            );
        }

        var index = BuiltInRuleBooks.Named(name) is null ? Index(name) : null;
        if (!IsOpen(index?.Family ?? name.ToLowerInvariant()))
            return new Problem(
                "None of your indices follows those rules",
                "Name one of your indices, or ask an administrator",
                "book",
                name
            );
        if (
            (index?.Books() ?? (BuiltInRuleBooks.Named(name.ToLowerInvariant()) is { } book ? [book.Book] : null))
            is not { } books
        )
            return new Problem(
                "There is no such rule book or index",
                $"Use {string.Join(", ", BuiltInRuleBooks.All.Select(one => one.Book))}, or an index's code",
                "book",
                name
            );
        bool HasList(string book, string entry) =>
            CodeLists.ListOf(entry) is { } list
            && facts.Rules.Completed(Versions(book)[0]).Parameters.Any(parameter => CodeLists.ListOf(parameter.Name) == list);
        var own = index is null ? [] : facts.Rules.VersionsOf(index.Family);
        var parameters = books.SelectMany(one =>
            Versions(one)
                .Concat(own)
                .Where(version => !(version.Effective > query.Date))
                .SelectMany(version => version.Parameters.Select(parameter => (Book: one, parameter, version)))
                .GroupBy(setting => setting.parameter.Name)
                .Where(settings => settings.First().version.Book == one || HasList(one, settings.Key))
                .Select(settings => settings.Last())
        );
        var unrecorded = books.SelectMany(facts.Rules.Unrecorded).Select(parameter => parameter.Name).ToList();
        return Report
            .Of(
                Rows("parameters", ["rule_book", "parameter", "value", "set_by", "effective"], parameters, one =>
                    [
                        one.Book,
                        one.parameter.Name,
                        one.parameter.Value,
                        $"{one.version.Book} {one.version.Version}",
                        one.version.Effective,
                    ]
                )
            )
            .Warning(
                unrecorded.Count == 0
                    ? null
                    : $"The ledger's copy is of an earlier release. The next close adds {FactText.Few(unrecorded)} to it."
            );
    }
}
