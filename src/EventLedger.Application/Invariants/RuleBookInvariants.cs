namespace EventLedger.Application;

/// <summary>The parameters in force must make sense together on every day, for every index that reads them.</summary>
internal static class RuleBookInvariants
{
    public static IEnumerable<Violation> Of(Facts facts, IReadOnlySet<FactKey> touched)
    {
        if (!touched.Any(key => key.Kind is FactKind.RuleBook or FactKind.Index))
            return [];
        var changes = facts.Rules.All.Where(version => version.Effective is not null).ToList();
        var misnamed = changes.SelectMany(version => OfNames(facts, version)).ToList();
        return misnamed.Concat(
            changes
                .Where(version => !misnamed.Exists(one => one.Fact == version.Key()))
                .SelectMany(version => OfValues(facts, version, touched))
        );
    }

    private static IEnumerable<string> BooksOf(Facts facts, RuleBookVersion version) =>
        BuiltInRuleBooks.Named(version.Book) is not null ? [version.Book] : facts.Indices.Find(version.Book)?.Books() ?? [];

    private static IEnumerable<Violation> OfNames(Facts facts, RuleBookVersion version)
    {
        var names = BooksOf(facts, version)
            .SelectMany(book => facts.Rules.VersionsOf(book).Take(1))
            .SelectMany(first => facts.Rules.Completed(first).Parameters)
            .Select(parameter => parameter.Name)
            .ToHashSet();
        var lists = names.Select(CodeLists.ListOf).OfType<string>().ToHashSet();
        foreach (
            var (name, _) in version.Parameters.Where(parameter =>
                !names.Contains(parameter.Name) && !lists.Contains(CodeLists.ListOf(parameter.Name) ?? "")
            )
        )
            yield return new(
                version.Key(),
                new("The rule book has no such parameter", Lookups.Suggest(name, names, "'rules' lists them"), "parameter", name),
                new FactKey(FactKind.Index, version.Book)
            )
            {
                Identity = $"{version.Key()} {name}",
            };

        long Position(RuleBookVersion one) => facts.Find(one.Key())!.Position;
        if (
            facts
                .Rules.VersionsOf(version.Book)
                .Any(other => other.Version == version.Version && Position(other) < Position(version))
        )
            yield return new(
                version.Key(),
                new("Another version of the book has that name", "Give the change a name of its own", "version", version.Version)
            );
    }

    /// <summary>Each book that the version changes, as each index reads it on the version's first day.</summary>
    private static IEnumerable<Violation> OfValues(Facts facts, RuleBookVersion version, IReadOnlySet<FactKey> touched)
    {
        var owners = facts.Indices.Defined.Where(index => facts.Rules.VersionsOf(index.Code).Count > 0);
        IEnumerable<string?> readers = BuiltInRuleBooks.Named(version.Book) is null
            ? [version.Book]
            : [null, .. owners.Where(index => index.Books().Contains(version.Book)).Select(index => index.Code)];
        return from book in BooksOf(facts, version)
            from reader in readers
            from problem in ParameterLimits.Check(facts.Rules.InForce(book, reader, version.Effective!.Value))
            select new Violation(
                version.Key(),
                problem,
                [.. touched.Where(key => key.Kind is FactKind.RuleBook or FactKind.Index)]
            )
            {
                Identity = problem.ToString(),
            };
    }
}
