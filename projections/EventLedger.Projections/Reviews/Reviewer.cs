namespace EventLedger.Projections;

/// <summary>Runs a rule book's selection for a family, and turns the places into each index's coming lines.</summary>
/// <param name="launching">At a launch, the indices that select their own lines. The others keep what they hold.</param>
internal sealed class Reviewer(
    History history,
    FamilyState atCutOff,
    ReviewDates dates,
    CalculationVersion calculation,
    bool withOverrides,
    IReadOnlySet<string>? launching = null
)
{
    private readonly Facts facts = history.Facts;
    private readonly string family = atCutOff.Family;
    private readonly List<IndexDefinition> indices =
    [
        .. history.Facts.Indices.Launched(atCutOff.Family).Where(index => ReviewSchedule.Covers(history.Facts, index, dates)),
    ];

    private string Book => indices[0].ReviewBook()!;
    private Rules Rules => facts.Rules.InForce(Book, family, dates.Effective, calculation);

    private IEnumerable<ReviewOverride> Overrides =>
        facts.Overrides.Where(decision => withOverrides && decision.Family == family && decision.Review == dates.Month);

    public ReviewProposal Propose()
    {
        if (indices.Count == 0)
            throw new CannotCalculateException(
                $"No index of the family was launched by the cut-off, {dates.CutOff.Iso()}",
                "Wait for the next review, or import a composition"
            );

        var separate = Book == BuiltInRuleBooks.Europe && indices[0].Review is not null;
        List<Ranking> rankings = separate ? [.. indices.Select(index => Select(index, [index]))] : [Select(indices[0], indices)];
        var chosen = indices
            .Select((index, at) => (Index: index, Companies: Chosen(index, rankings[separate ? at : 0])))
            .ToList();
        bool IsNew(IndexDefinition index, Candidate company) => Held(index).Find(facts.Listings[company.Instrument]) is null;
        var addedInFamily = chosen
            .SelectMany(one => one.Companies.Where(company => IsNew(one.Index, company)))
            .Select(company => company.Instrument)
            .ToHashSet();

        Constituent Line(IndexDefinition index, Candidate company)
        {
            var weighted = index.Weighting == Weighting.Full ? company with { FreeFloat = 1 } : company;
            return
                dates.Annual
                || Book == BuiltInRuleBooks.Europe
                || Held(index).Find(facts.Listings[company.Instrument]) is not { } held
                ? ComingLine.Afresh(weighted)
                : ComingLine.Staying(held.Holding.AsConstituent(), weighted, addedInFamily.Contains(company.Instrument), Rules);
        }

        var selected = chosen.Select(one => new SelectedIndex(
            one.Index.Code,
            [.. one.Companies.Select(company => Line(one.Index, company))],
            [.. one.Companies.Where(company => IsNew(one.Index, company)).Select(company => company.Instrument)]
        ));
        var eligible = dates.Annual
            ? rankings[0].Selection.Eligible.Select(tier => new EligibleCompanies(tier.Key, [.. tier.Value]))
            : [];
        return new(
            new(family, dates, facts.Rules.Versions(indices, dates.Effective), InBulk: false, [.. selected], [.. eligible]),
            rankings
        );
    }

    private static List<Candidate> Chosen(IndexDefinition index, Ranking ranking)
    {
        bool IsIn(Candidate company) =>
            ranking.Selection.TierOf(company.Instrument) is { } tier && (tier == TierOf(index) || Tiers.IsUnion(TierOf(index)));
        return [.. ranking.Companies.Where(IsIn).OrderBy(company => company.Instrument, StringComparer.Ordinal)];
    }

    private static string TierOf(IndexDefinition index) => index.Review ?? index.Code;

    private Portfolio Held(IndexDefinition index) => atCutOff.Find(index.Code)?.Portfolio ?? new([]);

    private Ranking Select(IndexDefinition lead, List<IndexDefinition> sharing)
    {
        var members = new Dictionary<string, (Line Line, string? Tier)>();
        foreach (var index in sharing.OrderByDescending(index => Tiers.IsUnion(TierOf(index))))
        {
            foreach (var line in Held(index).Lines)
                members[line.Instrument] = (line, Tiers.IsUnion(TierOf(index)) ? null : TierOf(index));
        }

        var companies = new Universe(history, lead, dates, members, Rules, calculation).Companies(
            only: lead.Review is null
                ? Overrides.Where(decision => decision.Index is not null).Select(decision => decision.Instrument)
                : null
        );
        var selection = Place(lead, sharing, companies);

        // BEL 5.2.2 a bars the monoholding of a constituent, which what it holds may become at this very review.
        bool HoldsEntrant(Candidate company) =>
            company is { Failure: null, Profile.Holds: { } held } && selection.TierOf(held) is not null;
        if (Book == BuiltInRuleBooks.Bel && companies.Any(HoldsEntrant))
        {
            companies =
            [
                .. companies.Select(company =>
                    HoldsEntrant(company) ? company with { ScreenedOut = Screen.Monoholding(company.Profile, Book) } : company
                ),
            ];
            selection = Place(lead, sharing, companies);
        }
        Override(sharing, companies, selection);
        foreach (var company in companies.Where(company => company.FreeFloat == 0 && selection.IsTaken(company)))
            selection.Pass(
                company,
                selection.Placements[company.Instrument].Rank,
                new(Clauses.Level(lead.Treatments), "has a free float factor of 0, and so no weight")
            );
        return new(sharing.Count == 1 ? lead.Code : family, companies, selection);
    }

    private Selection Place(IndexDefinition lead, List<IndexDefinition> sharing, IReadOnlyList<Candidate> companies)
    {
        var selection = new Selection();
        var keeping = sharing
            .Where(index => index.Review is null || (launching is not null && !launching.Contains(index.Code)))
            .Select(TierOf)
            .ToHashSet();
        foreach (var company in companies.Where(company => company.MemberOf is { } tier && keeping.Contains(tier)))
        {
            if (IsPassingThrough(company, sharing))
                selection.Pass(company, rank: null, company.Disqualified!);
            else
                selection.Take(company, company.MemberOf!, rank: null, new("given", "keeps the place that it was given"));
        }

        // The tiers below the last one that is calculated can change nothing.
        bool IsUsed(string tier) => sharing.Exists(index => index.Review == tier || Tiers.IsUnion(TierOf(index)));
        var tiers =
            lead.Review is null ? []
            : Book == BuiltInRuleBooks.Europe ? [lead.Review]
            : Tiers.Of(Book).Reverse().SkipWhile(tier => !IsUsed(tier)).Reverse();
        foreach (var tier in tiers.Where(tier => !keeping.Contains(tier)))
        {
            Fill(tier, companies, selection);
            selection.NoteMisses(tier);
        }
        return selection;
    }

    /// <summary>A spun-off line that does not qualify leaves after its first close, and the review must not bring it back.</summary>
    private bool IsPassingThrough(Candidate company, List<IndexDefinition> sharing) =>
        calculation >= CalculationVersion.Two
        && company.Disqualified is not null
        && sharing.Exists(index => Held(index).Find(facts.Listings[company.Instrument])?.Holding.SpunOffFrom is not null);

    private void Fill(string tier, IReadOnlyList<Candidate> companies, Selection selection)
    {
        // A tier that the ledger does not calculate has no members to start from, and takes its pick as at an annual review.
        var afresh = dates.Annual || !indices.Exists(index => index.Review == tier);
        if (Book == BuiltInRuleBooks.Europe)
        {
            EuropeSelection.Select(companies, tier, selection, Rules);
        }
        else if (Book == BuiltInRuleBooks.Bel)
        {
            var bel = new BelSelection(companies, BelLevel(), selection, Rules);
            (afresh ? (Action<string>)bel.Annual : bel.Quarterly)(tier);
        }
        else
        {
            var aex = new AexSelection(companies, afresh ? null : LastAnnual()?.Eligible, selection, Rules);
            (afresh ? (Action<string>)aex.Annual : aex.Quarterly)(tier);
        }
    }

    private void Override(List<IndexDefinition> sharing, IReadOnlyList<Candidate> companies, Selection selection)
    {
        var clause = Book == BuiltInRuleBooks.Bel ? Clauses.Bel("5.4") : "override";
        foreach (var decision in Overrides)
        {
            var (company, target) = (
                companies.FirstOrDefault(company => company.Instrument == decision.Instrument),
                sharing.Find(index => index.Code == decision.Index)
            );
            var rank = selection.Placements.GetValueOrDefault(decision.Instrument)?.Rank;
            if (target is not null && company is not { Size: > 0 })
                throw new CannotCalculateException(
                    $"An override puts {decision.Instrument} in {target.Code}, but it {company?.Disqualified?.Text ?? "is not on its markets, or has no value"}",
                    $"Take it back with 'withdraw override {family}/{decision.Instrument} --date {dates.Effective.Iso()}'"
                );
            if (target is not null)
                selection.Take(company!, TierOf(target), rank, new(clause, $"is put in {target.Code} by a recorded override"));
            else if (decision.Index is null && company is not null)
                selection.Pass(company, rank, new(clause, "is left out by a recorded override"));
        }
    }

    private ReviewSelected? LastAnnual()
    {
        var record = facts.Family(family);
        return record
            .Reviews.Where(month => month < dates.Month)
            .Reverse()
            .Select(month => record.Selection(month)!.Fact)
            .FirstOrDefault(review => review.Dates.Annual);
    }

    /// <summary>The published BEL 20 on the cut-off day, or the level of the user's index that stands in for it.</summary>
    private decimal BelLevel()
    {
        if (Rules["size.fixed_level"] is > 0 and var level)
            return level;
        var top = indices.Find(index => index.Review == Tiers.Of(Book)[0])
            ?? throw new CannotCalculateException(
                "The size thresholds need the level of the BEL 20",
                "Launch BEL20 too, or adopt a version of the rules that sets size.fixed_level"
            );
        return (
            atCutOff.Find(top.Code) is { Level: > 0 } state ? state.Level : facts.Indices.LaunchOf(top.Code)!.Fact.Level
        ).ToPlaces(top.Decimals);
    }
}
