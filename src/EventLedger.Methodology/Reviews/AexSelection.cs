namespace EventLedger.Methodology;

/// <summary>AEX 2.2, steps 2 to 4.</summary>
/// <param name="eligibleAtAnnual">By tier, from the last annual review; null if none is on record.</param>
public sealed class AexSelection(
    IReadOnlyList<Candidate> companies,
    IReadOnlyList<EligibleCompanies>? eligibleAtAnnual,
    Selection selection,
    Rules rules
)
{
    private static readonly string[] Order = [.. Tiers.Of(BuiltInRuleBooks.Aex)];
    private static readonly string Clause = Clauses.Aex("2.2 step 4");

    public void Annual(string tier)
    {
        var bar = BarFor(tier);
        selection.NoteEligible(tier, companies.Where(company => bar(company) is null));
        bool HasPriority(Candidate company) =>
            tier == Order[^1] ? company.FamilyMember : company.MemberOf == tier || IsAbove(company, tier);
        selection.TakeWithBuffer(selection.Rank(companies, bar), tier, HasPriority, Clause, rules);
    }

    public void Quarterly(string tier)
    {
        var (members, certain, bar) = (rules.Count(tier, "members"), rules.Count(tier, "certain_rank"), BarFor(tier));
        Finding? Unranked(Candidate company) =>
            company.FamilyMember ? company.Disqualified
            : company.NewlyListed ? bar(company)
            : company.Disqualified ?? new(Clauses.Aex("2.2 step 3"), "is neither a family member nor newly listed");

        var ranking = selection.Rank(companies, Unranked);
        var ranks = ranking.Index().ToDictionary(ranked => ranked.Item.Instrument, ranked => (int?)(ranked.Index + 1));
        var seated = new List<Candidate>();
        foreach (var company in ranking)
        {
            var rank = ranks[company.Instrument];
            var claim =
                company.MemberOf == tier ? $"stays in {tier}"
                : !company.FamilyMember && rank <= certain ? $"is newly listed and among the top {certain.Plain()} for {tier}"
                : IsAbove(company, tier) && rank <= members
                    ? $"lost its place in {company.MemberOf} and is among the top {members.Plain()} for {tier}"
                : null;
            if (claim is not null && seated.Count < members)
                Seat(company, claim);
            else
                selection.Pass(
                    company,
                    rank,
                    new(
                        Clause,
                        claim is null
                            ? $"has no claim on a place in {tier} at a quarterly review"
                            : $"is too small to keep {tier} at {members.Plain()}"
                    )
                );
        }

        var eligible = eligibleAtAnnual?.FirstOrDefault(list => list.Index == tier)?.Instruments.ToHashSet();
        bool IsReserve(Candidate company) =>
            ranks.ContainsKey(company.Instrument)
            || (eligible is null ? bar(company) is null : company.Disqualified is null && eligible.Contains(company.Instrument));
        foreach (
            var company in Candidate
                .Ranked(companies.Where(company => !selection.IsTaken(company) && IsReserve(company)))
                .Take(members - seated.Count)
        )
            Seat(company, $"is the largest eligible company left to bring {tier} to {members.Plain()}");

        void Seat(Candidate company, string why)
        {
            seated.Add(company);
            selection.Take(company, tier, ranks.GetValueOrDefault(company.Instrument), new(Clause, why));
        }
    }

    private static bool IsAbove(Candidate company, string tier) =>
        company.MemberOf is { } own && Array.IndexOf(Order, own) < Array.IndexOf(Order, tier);

    private Func<Candidate, Finding?> BarFor(string tier)
    {
        // The AScX asks less of a company that is small by the measure of the new AMX.
        var hasDiscount = rules.Has(tier, "velocity.small");
        var yardstick = hasDiscount
            ? Candidate
                .Ranked(companies.Where(company => selection.TierOf(company.Instrument) == Order[1]))
                .ElementAtOrDefault(rules.Count(tier, "small_from_rank") - 1)
            : null;
        decimal Needed(Candidate company) =>
            company.FamilyMember ? rules[tier, "velocity.member"]
            : hasDiscount && (yardstick is null || company.Size <= yardstick.Size) ? rules[tier, "velocity.small"]
            : rules[tier, "velocity.newcomer"];
        return company => company.Failure ?? Selection.Illiquid(company, tier, Needed(company), Clauses.Aex("2.2 step 2"));
    }
}
