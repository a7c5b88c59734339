namespace EventLedger.Application;

/// <summary>What the ledger asks of index definitions, launches, compositions and changes to a rule book.</summary>
internal sealed class IndexRules(Intake intake)
{
    private Facts Facts => intake.Facts;

    /// <summary>Rule books are named in lower case and indices in capitals. A family is named by its first index.</summary>
    public static IFact Normalised(IFact fact, Facts facts) =>
        fact switch
        {
            RuleBookVersion version => version with
            {
                Book = BuiltInRuleBooks.Named(version.Book.ToLowerInvariant())?.Book ?? version.Book.ToUpperInvariant(),
            },
            EligibilityDecision decision => decision with
            {
                Family = (facts.Indices.Find(decision.Family) ?? BuiltInIndices.Named(decision.Family))?.Family
                    ?? decision.Family,
            },
            _ => fact,
        };

    /// <summary>Copies into the log the built-in definitions and rule books that these facts need, so that it stands alone.</summary>
    public void AdoptBuiltIns(IReadOnlyList<IFact> arriving)
    {
        var codes = arriving
            .Select(fact => (fact as Launch)?.Index ?? (fact as Composition)?.Index)
            .OfType<string>()
            .Select(code => BuiltInIndices.Named(code) is null ? IndexShelf.AsSector(code)?.Parent ?? code : code)
            .Distinct()
            .Order(StringComparer.Ordinal);
        foreach (
            var index in codes
                .Where(code => Facts.Indices.Find(code) is null)
                .Select(BuiltInIndices.Named)
                .OfType<IndexDefinition>()
        )
            intake.Ledger.Stage(FactEvents.Of([index]), "built in");
        var books = Facts
            .Indices.Defined.SelectMany(index => index.Books())
            .Concat(arriving.OfType<RuleBookVersion>().Select(version => version.Book));
        foreach (
            var book in books
                .Distinct()
                .Order(StringComparer.Ordinal)
                .Select(BuiltInRuleBooks.Named)
                .OfType<RuleBookVersion>()
                .ToList()
        )
        {
            if (Facts.Rules.VersionsOf(book.Book).Count == 0)
                intake.Ledger.Stage(FactEvents.Of([book]), "built in");
        }
    }

    public bool Admits(Statement statement)
    {
        var problems = Checks
            .All(
                statement.Fact switch
                {
                    IndexDefinition index => Check(index),
                    Launch launch => Check(launch),
                    Composition given => Check(given),
                    RuleBookVersion version => Check(version),
                    EligibilityDecision decision =>
                    [
                        Facts.Indices.Find(decision.Family) is null && BuiltInIndices.Named(decision.Family) is null
                            ? Unknown(decision.Family, "family")
                            : null,
                    ],
                    _ => [],
                }
            )
            .ToList();
        problems.ForEach(problem => intake.Refuse(problem, statement.Origin));
        return problems.Count == 0;
    }

    /// <summary>A changed parameter must make sense beside the others, on its own date and on that of each later change.</summary>
    public void CheckParameters()
    {
        foreach (var statement in intake.Staged.Where(one => one.Fact is RuleBookVersion))
        {
            var version = (RuleBookVersion)statement.Fact;
            var days = Facts
                .Rules.All.Select(other => other.Effective)
                .OfType<LocalDate>()
                .Where(day => day >= version.Effective)
                .Distinct();
            var users = Facts.Indices.Defined.Where(index => index.Code == version.Book || index.Books().Contains(version.Book));
            var books = users.SelectMany(index => index.Books().Select(book => (book, (string?)index.Family))).ToList();
            if (BuiltInRuleBooks.Named(version.Book) is not null)
                books.Add((version.Book, null));
            foreach (
                var problem in days.SelectMany(day =>
                        books.SelectMany(use => ParameterLimits.Check(Facts.Rules.InForce(use.book, use.Item2, day)))
                    )
                    .Distinct()
            )
                intake.Refuse(problem, statement.Origin);
        }
    }

    private static Problem? OneOf(string field, string? tier, IReadOnlyList<string> known) =>
        Checks.That(
            tier is null || known.Contains(tier),
            field,
            tier,
            "No rule book has such rules",
            $"Use one of {string.Join(", ", known)}"
        );

    private static Problem?[] Check(IndexDefinition index) =>
        [
            Checks.That(
                BuiltInIndices.Named(IndexShelf.AsSector(index.Code)?.Parent ?? index.Code) is not { } taken
                    || (taken.Code != index.Code && !taken.HasSectors),
                "code",
                index.Code,
                "It is the code of a built-in index",
                "Choose another; a built-in index needs only a launch"
            ),
            OneOf("review", index.Review, Tiers.Selecting),
            OneOf("capping", index.Capping, Tiers.Capping),
            Checks.That(
                index.Weighting != Weighting.Price || index.ReviewBook() is null,
                "weighting",
                "price",
                "Reviews and capping go by market value",
                "Remove review and capping, or the weighting"
            ),
            Checks.That(
                index.Kind != IndexKind.AllShare || index.Capping is null,
                "capping",
                index.Capping,
                "An all-share index is not capped",
                "Remove the line"
            ),
            Checks.That(
                index.Kind != IndexKind.AllShare || index.Markets.Count > 0,
                "markets",
                null,
                "An all-share index needs its markets",
                "Add a line such as markets = [\"XAMS\"]"
            ),
        ];

    private Problem?[] Check(Launch launch)
    {
        if (Facts.Indices.Find(launch.Index) is not { } index)
            return [Unknown(launch.Index, "index")];
        var (calendar, points) = (Facts.Rules.Calendar(index.Calendar), index.Kind == IndexKind.Dividend);
        return
        [
            Checks.That(
                calendar.IsOpen(launch.Date),
                "date",
                launch.Date.Iso(),
                $"It is not a trading day of the calendar {index.Calendar}",
                $"Launch at the close of {calendar.Previous(launch.Date).Iso()} or {calendar.Next(launch.Date).Iso()}"
            ),
            points ? null : Checks.Positive("level", launch.Level),
            Checks.That(
                !points || (launch.Net ?? launch.Gross) is null,
                "gross",
                (launch.Gross ?? launch.Net)?.Plain(),
                "A dividend point index has only a level",
                "Leave net and gross blank"
            ),
        ];
    }

    private Problem?[] Check(Composition given)
    {
        if (Facts.Indices.Find(given.Index) is not { } index)
            return [Unknown(given.Index, "index")];
        var launched = Facts.Indices.LaunchOf(index.Code)?.Fact.Date;
        var twice = given.Lines.GroupBy(line => line.Instrument).FirstOrDefault(same => same.Skip(1).Any())?.Key;
        return
        [
            Checks.That(
                index.Kind == IndexKind.Basket,
                "index",
                index.Code,
                "Its lines follow from the listings or from another index",
                "Remove its rows"
            ),
            Checks.That(
                !(given.Date < launched),
                "date",
                given.Date.Iso(),
                $"It is before the launch of {index.Code}",
                $"Date the first composition {launched?.Iso()}"
            ),
            Checks.That(twice is null, "instrument", twice, "It is in the composition twice, under two names", "Keep one row"),
        ];
    }

    private Problem?[] Check(RuleBookVersion version)
    {
        var books =
            BuiltInRuleBooks.Named(version.Book) is not null ? [version.Book]
            : BuiltInIndices.Named(version.Book) is null ? Facts.Indices.Find(version.Book)?.Books()
            : null;
        if (books is null)
        {
            var known = string.Join(", ", BuiltInRuleBooks.All.Select(book => book.Book));
            return
            [
                new("There is no such rule book", $"Use {known}, or the code of an index of your own", "rule_book", version.Book),
            ];
        }
        var names = books
            .SelectMany(book => Facts.Rules.VersionsOf(book)[0].Parameters)
            .Select(parameter => parameter.Name)
            .ToHashSet();
        var sameName = Facts
            .Rules.VersionsOf(version.Book)
            .Any(other => other.Version == version.Version && other.Effective != version.Effective);
        return
        [
            Checks.That(
                version.Effective is not null,
                "effective",
                null,
                "It is missing",
                "Give the first day on which the change holds"
            ),
            Checks.That(
                !sameName,
                "version",
                version.Version,
                "Another version of the book has that name",
                "Give the change a name of its own"
            ),
            .. version
                .Parameters.Where(parameter => !names.Contains(parameter.Name))
                .Select(parameter => new Problem(
                    "The rule book has no such parameter",
                    Lookups.Suggest(parameter.Name, names, "'rules' lists them"),
                    "parameter",
                    parameter.Name
                )),
        ];
    }

    private Problem Unknown(string code, string field) =>
        new(
            "There is no such index",
            Lookups.Suggest(
                code,
                Facts.Indices.Defined.Concat(BuiltInIndices.All).Select(index => index.Code),
                "An index of your own needs a TOML file"
            ),
            field,
            code
        );
}
