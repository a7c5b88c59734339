namespace EventLedger.Application;

/// <summary>What the ledger asks of index definitions, launches, compositions and changes to a rule book as they arrive.</summary>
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
                Family = facts.Indices.FindOrBuiltIn(decision.Family)?.Family ?? decision.Family,
            },

            // An all-share index that was recorded without sector indices stays so, and its file adds nothing when sent again.
            IndexDefinition index when facts.Indices.Find(index.Code) is { Kind: IndexKind.AllShare, HasSectors: false } =>
                index with
                {
                    HasSectors = false,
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
            intake.Ledger.Stage(FactEvents.Of([index]), CalculationUpgrade.BuiltIn);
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
                intake.Ledger.Stage(FactEvents.Of([book]), CalculationUpgrade.BuiltIn);
        }
    }

    public bool Admits(Statement statement)
    {
        var problems = Checks
            .All(
                statement.Fact switch
                {
                    IndexDefinition index => Check(index),
                    Launch launch => [Facts.Indices.Find(launch.Index) is null ? Unknown(launch.Index, "index") : null],
                    Composition given => Check(given),
                    RuleBookVersion version => Check(version),
                    EligibilityDecision decision =>
                    [
                        Facts.Indices.FindOrBuiltIn(decision.Family) is null ? Unknown(decision.Family, "family") : null,
                    ],
                    _ => [],
                }
            )
            .ToList();
        problems.ForEach(problem => intake.Refuse(problem, statement.Origin));
        return problems.Count == 0;
    }

    public static Problem BeforeLaunch(Composition given, LocalDate launch) =>
        new($"It is before the launch of {given.Index}", $"Date the first composition {launch.Iso()}", "date", given.Date.Iso());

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

    private Problem?[] Check(Composition given)
    {
        if (Facts.Indices.Find(given.Index) is not { } index)
            return [Unknown(given.Index, "index")];
        var launched = Facts.Indices.LaunchOf(index.Code)?.Fact.Date;
        var twice = given.Lines.GroupBy(line => line.Instrument).FirstOrDefault(same => same.Skip(1).Any())?.Key;
        return
        [
            given.Date < launched ? BeforeLaunch(given, launched.Value) : null,
            Checks.That(twice is null, "instrument", twice, "It is in the composition twice, under two names", "Keep one row"),
        ];
    }

    private Problem?[] Check(RuleBookVersion version)
    {
        var isOwn = BuiltInIndices.Named(version.Book) is null && Facts.Indices.Find(version.Book) is { Parent: null };
        if (BuiltInRuleBooks.Named(version.Book) is null && !isOwn)
        {
            var known = string.Join(", ", BuiltInRuleBooks.All.Select(book => book.Book));
            return
            [
                new("There is no such rule book", $"Use {known}, or the code of an index of your own", "rule_book", version.Book),
            ];
        }
        return
        [
            Checks.That(
                version.Effective is not null,
                "effective",
                null,
                "It is missing",
                "Give the first day on which the change holds"
            ),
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
