namespace EventLedger.Methodology;

/// <summary>BEL 5.2.3 to 5.2.7.</summary>
/// <param name="level">The published BEL 20 on the cut-off day, which scales the size thresholds.</param>
public sealed class BelSelection(IReadOnlyList<Candidate> companies, decimal level, Selection selection, Rules rules)
{
    private const string Bel20 = "BEL20";

    public void Annual(string tier)
    {
        var clause = Clauses.Bel(
            tier switch
            {
                Bel20 => "5.2.4",
                "BELM" => "5.2.6",
                _ => "5.2.7",
            }
        );
        var ranking = selection.Rank(companies, company => Bar(company, tier) ?? TooSmall(company, tier, clause));
        if (tier == Bel20)
        {
            selection.TakeWithBuffer(ranking, tier, company => company.MemberOf == tier, clause, rules);
            return;
        }
        foreach (var (at, company) in ranking.Index())
            selection.Take(company, tier, at + 1, new(clause, $"is large and liquid enough for {tier}"));
    }

    /// <summary>Only the BEL 20 has quarterly rules of its own.</summary>
    public void Quarterly(string tier)
    {
        if (tier != Bel20)
        {
            Annual(tier);
            return;
        }

        var clause = Clauses.Bel("5.2.5");
        var (members, entry, exit) = (
            rules.Count(tier, "members"),
            rules.Count(tier, "entry_rank"),
            rules.Count(tier, "exit_rank")
        );
        var ranking = selection
            .Rank(companies, company => company.MemberOf == tier ? null : Bar(company, tier))
            .Select((company, at) => (Company: company, Rank: at + 1))
            .ToList();
        var claiming = ranking
            .Where(ranked => ranked.Rank <= (ranked.Company.MemberOf == tier ? exit : entry))
            .Select(ranked => ranked.Rank)
            .ToList();
        var vacancies = members - claiming.Count;
        foreach (var (company, rank) in ranking)
        {
            var member = company.MemberOf == tier;
            var place = claiming.IndexOf(rank);
            if (place >= members)
                selection.Pass(company, rank, new(clause, $"is too small to keep {tier} at {members.Plain()}"));
            else if (place >= 0)
                selection.Take(
                    company,
                    tier,
                    rank,
                    new(clause, member ? $"stays in {tier}" : $"is among the top {entry.Plain()}")
                );
            else if (!member && TooSmall(company, tier, clause) is null && vacancies-- > 0)
                selection.Take(
                    company,
                    tier,
                    rank,
                    new(clause, $"is the largest eligible company left to bring {tier} to {members.Plain()}")
                );
            else
                selection.Pass(
                    company,
                    rank,
                    new(clause, member ? $"ranks below {exit.Plain()}" : $"is not among the top {entry.Plain()}")
                );
        }
    }

    private Finding? Bar(Candidate company, string tier)
    {
        var member = tier == Bel20 ? company.MemberOf == tier : company.FamilyMember;
        return company.Failure
            ?? Screen.BarFromTier(company.Profile, tier, rules)
            ?? Selection.Illiquid(
                company,
                tier,
                rules[tier, member ? "velocity.member" : "velocity.newcomer"],
                Clauses.Bel("5.2.3")
            );
    }

    private Finding? TooSmall(Candidate company, string tier, string clause)
    {
        var member = company.MemberOf == tier;
        var needed = (Rational)rules[tier, member ? "size.member" : "size.newcomer"] * level;
        return (member ? company.Size >= needed : company.Size > needed)
            ? null
            : new(clause, $"is too small for {tier}, which asks {(member ? "at least" : "more than")} {needed}");
    }
}
