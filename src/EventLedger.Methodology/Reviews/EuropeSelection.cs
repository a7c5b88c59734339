namespace EventLedger.Methodology;

/// <summary>Europe 5.2.2 and 5.2.3. Each index ranks its own universe.</summary>
public static class EuropeSelection
{
    public static void Select(IReadOnlyList<Candidate> companies, string tier, Selection selection, Rules rules)
    {
        var (members, clause) = (rules.Count(tier, "members"), Clauses.Europe("5.2.3"));
        var (among, below) = (
            new Finding(clause, $"is among the largest {members.Plain()}"),
            new Finding(clause, $"is not among the largest {members.Plain()}")
        );
        foreach (var (at, company) in selection.Rank(companies, company => company.Failure).Index())
        {
            if (at < members)
                selection.Take(company, tier, at + 1, among);
            else
                selection.Pass(company, at + 1, below);
        }
    }
}
