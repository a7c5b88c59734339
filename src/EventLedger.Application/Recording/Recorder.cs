namespace EventLedger.Application;

/// <summary>Every fact enters the ledger through here, whether from a file, an option or a form.</summary>
internal static class Recorder
{
    /// <summary>What a fact names is recorded before it. Closes come between these two groups.</summary>
    private static readonly FactKind[] Foundations =
    [
        FactKind.Instrument,
        FactKind.Holiday,
        FactKind.Index,
        FactKind.RuleBook,
        FactKind.Launch,
    ];

    public static Outcome<Intake> Record(Ledger ledger, RecordingCommand command, IFact typed)
    {
        if (typed is not ClosingPrice price)
            return Record(new(ledger, command), [new(typed)], []);
        var day = new DayOfCloses(price.Date);
        day.Add(price.Instrument, price.Close, price.Volume, line: 0);
        return Record(new(ledger, command), [], [(null, day)]);
    }

    public static Outcome<Intake> Record(Ledger ledger, RecordingCommand command, Delivery delivery)
    {
        var intake = new Intake(ledger, command);
        foreach (var problem in delivery.Problems)
            intake.Refuse(problem, origin: null);
        intake.Warnings.AddRange(delivery.Warnings);
        var statements = delivery
            .Files.SelectMany(file => file.Facts.Select(read => new Statement(read.Fact, file, read.Line)))
            .ToList();
        var names = new InstrumentNames(ledger.Facts, statements.Select(one => one.Fact).OfType<InstrumentProfile>());
        var listed = delivery.Files.SelectMany(file => file.Listed.Select(read => new Statement(read.Fact, file, read.Line)));
        return Record(
            intake,
            [
                .. statements,
                .. listed.Where(one => names.Resolve(one.Fact.Key().Subject) is null).DistinctBy(one => one.Fact.Key()),
            ],
            [.. delivery.Files.SelectMany(file => file.Closes.Select(day => ((ReadFile?)file, day)))]
        );
    }

    private static Outcome<Intake> Record(
        Intake intake,
        List<Statement> statements,
        List<(ReadFile? File, DayOfCloses Day)> closes
    )
    {
        var byKind = Named(intake, statements, out var names).ToLookup(one => one.Fact.Key().Kind);
        var rules = new IndexRules(intake);
        foreach (var kind in Foundations)
        {
            if (kind == FactKind.RuleBook)
                rules.AdoptBuiltIns([.. byKind.SelectMany(group => group).Select(one => one.Fact)]);
            Take(intake, byKind[kind].Where(rules.Admits));
        }
        new CloseRecorder(intake, names).Record(closes);
        var actions = new ActionRules(intake);
        foreach (var kind in Enum.GetValues<FactKind>().Except(Foundations))
            Take(intake, kind == FactKind.Action ? actions.WithoutRepeats(byKind[kind]) : byKind[kind].Where(rules.Admits));
        intake.CheckState();
        return intake.Problems.Count > 0 ? new Refusal(InFileOrder(intake.Problems)) : intake;
    }

    private static List<Problem> InFileOrder(IEnumerable<Problem> problems) =>
        [
            .. problems
                .OrderBy(problem => problem.Origin is null)
                .ThenBy(problem => problem.Origin?.File, StringComparer.Ordinal)
                .ThenBy(problem => problem.Origin?.Line),
        ];

    /// <summary>The statements with the ledger's own ids and codes. One that names an unknown instrument is refused.</summary>
    private static List<Statement> Named(Intake intake, List<Statement> statements, out InstrumentNames names)
    {
        var known = new InstrumentNames(intake.Facts);
        statements = statements.ConvertAll(one =>
            one.Fact is InstrumentProfile row
                ? one with
                {
                    Fact = row with { Instrument = known.IdOf(row.Instrument, row.Market) },
                }
                : one
        );
        var all = names = new(intake.Facts, statements.Select(one => one.Fact).OfType<InstrumentProfile>());
        var named = new List<Statement>(statements.Count);
        foreach (var statement in statements.TakeWhile(_ => !intake.IsFull))
        {
            var unknown = new List<string>();
            var fact = statement.Fact.WithInstruments(name =>
            {
                if (all.Resolve(name) is { } id)
                    return id;
                unknown.Add(name);
                return name;
            });
            foreach (var name in unknown)
                intake.Refuse(
                    all.Unknown(name, fact is CorporateAction action && action.Other == name ? "other" : "instrument"),
                    statement.Origin
                );
            if (unknown.Count == 0)
                named.Add(statement with { Fact = IndexRules.Normalised(fact, intake.Facts) });
        }
        return named;
    }

    private static void Take(Intake intake, IEnumerable<Statement> statements)
    {
        var (seen, fresh) = (new Dictionary<FactKey, Statement>(), new List<Statement>());
        foreach (var statement in statements)
        {
            var key = statement.Fact.Key();
            if (seen.TryAdd(key, statement))
            {
                if (IsNews(intake, statement))
                    fresh.Add(statement);
            }
            else if (seen[key] is var first && !first.Fact.Equals(statement.Fact))
            {
                intake.Refuse(
                    new(
                        $"It differs from {first.Origin}, which has the same {key}: {FactText.Change(first.Fact, statement.Fact)}",
                        "Keep the one that is right"
                    ),
                    statement.Origin
                );
            }
        }
        intake.Staged.AddRange(fresh);
        foreach (
            var group in fresh
                .GroupBy(one => (one.File?.File, Day: one.Fact.FirstDay(), Owner: FactEvents.Owner(one.Fact)))
                .OrderBy(group => group.Key.Day)
        )
            intake.Stage(FactEvents.Of([.. group.Select(one => one.Fact)]), group.First().File is { } file ? [file] : []);
    }

    private static bool IsNews(Intake intake, Statement statement)
    {
        var (fact, key) = (statement.Fact, statement.Fact.Key());
        var (old, tally) = (intake.Facts.Find(key), intake.Count(key.Kind));
        if (fact.Equals(old?.Fact))
        {
            tally.Known++;
            return false;
        }
        (tally.New, tally.Changed) = old is null ? (tally.New + 1, tally.Changed) : (tally.New, tally.Changed + 1);
        var closed = LastClosedFor(intake, fact);
        if (old is null && intake.Facts.FirstDayTouched(key, fact) <= closed)
            intake.NoteBackdated(statement);
        if (!intake.MayCorrect && WhyNeedsCorrecting(intake.Facts, statement, old, closed) is { } why)
            intake.Refuse(new(why, Corrections.Remedy), statement.Origin);
        return true;
    }

    /// <summary>The last day closed by a family that the fact can concern. A new index has none, whatever the others have closed.</summary>
    private static LocalDate? LastClosedFor(Intake intake, IFact fact)
    {
        var facts = intake.Facts;
        if (facts.FamilyOf(fact.Key()) is { } family)
            return facts.Family(family).LastClosed;
        return fact switch
        {
            IndexDefinition => null,
            RuleBookVersion version => facts
                .ClosedFamilies.Where(one =>
                    facts.Indices.Launched(one.Family).Any(index => index.Books().Contains(version.Book))
                )
                .Max(one => one.LastClosed),
            _ => intake.LastClosed,
        };
    }

    private static string? WhyNeedsCorrecting(Facts facts, Statement statement, Stated<IFact>? old, LocalDate? closed)
    {
        var (fact, key) = (statement.Fact, statement.Fact.Key());
        if (old is not null && LocalDate.Min(old.Fact.FirstDay(), fact.FirstDay()) <= closed)
            return $"It changes the {key} (event {old.Position.Plain()}), and levels are published through {closed.Value.Iso()}: {FactText.Change(old.Fact, fact)}";
        if (fact is RuleBookVersion { Effective: { } effective } && effective <= closed)
            return $"It changes the rules from {effective.Iso()}, and levels are published through {closed.Value.Iso()}";
        // Yesterday's file must not quietly undo today's amendment.
        return
            statement.File is not null && facts.Superseded(key).LastOrDefault(earlier => earlier.Fact.Equals(fact)) is { } undone
            ? $"It brings back the {key} as it was before event {undone.Until.Plain()} {(old is null ? "withdrew" : "changed")} it"
            : null;
    }
}
