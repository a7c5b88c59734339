namespace EventLedger.Simulation.Model;

/// <summary>One index's reviews. Each is decided from what is known at the time, and no correction changes it.</summary>
/// <param name="official">The index's published closes.</param>
internal sealed class Reviews(Known known, Definition index, List<State> official)
{
    public const int EuropeMembers = 5;

    private readonly Terms terms = new(known, index);
    private readonly Calculator calculator = new(known, index);
    private readonly Dictionary<ReviewDays, Decision> approved = [];

    /// <summary>The companies that overrides put in.</summary>
    public HashSet<(ReviewDays Review, string Instrument)> Overrides { get; } = [];

    public void Approve(ReviewDays review)
    {
        var members = official.Single(state => state.Day == review.CutOff).Lines;
        var lines = index.IsCapped ? Members(review, members) : Largest(review.CutOff, members);
        approved[review] = new(lines, [.. lines.Select(line => line.Instrument).Except(members.Keys)]);
        if (official[^1].Day >= review.Weighting)
            Weigh(review);
    }

    /// <summary>A close approves the review that it passes.</summary>
    public void Pass(ReviewDays review)
    {
        if (!approved.TryGetValue(review, out var decision))
            Approve(review);
        else if (decision.Factors is null)
            Weigh(review);
    }

    public void AfterClose(DateOnly day)
    {
        try
        {
            foreach (var review in approved.Keys.Where(review => review.Weighting == day))
                Weigh(review);
        }
        catch (BidderHasLeftException)
        {
            // The weights are set when the review is passed, by when the offer is mended.
        }
    }

    public void Retract(DateOnly from)
    {
        foreach (var review in approved.Keys.Where(review => review.CutOff >= from).ToList())
            approved.Remove(review);
    }

    public Occasion? OccasionOf(ReviewDays review) => approved[review].Occasion;

    public IEnumerable<Line> Coming(ReviewDays review)
    {
        var lines = AtWeighting(review);
        if (approved[review].Factors is { } factors)
        {
            foreach (var line in lines.Values.Where(line => !line.Price.IsZero).ToList())
                lines[line.Id] = line with { Weight = line.Weight with { Capping = factors.GetValueOrDefault(line.Id, 1) } };
        }
        return Undergo(lines, review.Weighting, review.Effective).Values;
    }

    private void Weigh(ReviewDays review)
    {
        if (!index.IsCapped)
            return;
        var lines = AtWeighting(review).Values.Where(line => !line.Price.IsZero).ToList();
        var factors = lines.ToDictionary(line => line.Id, line => line.Weight.Capping);
        var values = lines.ToDictionary(line => line.Id, line => calculator.Value(line, review.Weighting) / line.Weight.Capping);
        var decision = approved[review];
        var kept = review.IsAnnual ? null : Capping.OfAdded(values, factors, decision.Added.Contains);
        decision.Factors = kept ?? Capping.Anew(values);
        decision.Occasion =
            kept is null ? (decision.Factors.Values.Any(factor => factor < 1) ? Occasion.Capping : null)
            : decision.Added.Any(id => kept.GetValueOrDefault(id, 1) < 1) ? Occasion.CappingOfNewcomerAlone
            : null;
    }

    private Dictionary<string, Line> AtWeighting(ReviewDays review) =>
        Undergo(
            approved[review].Lines.ToDictionary(weight => weight.Instrument, weight => terms.Priced(weight, review.CutOff)),
            review.CutOff,
            review.Weighting
        );

    private Dictionary<string, Line> Undergo(Dictionary<string, Line> lines, DateOnly from, DateOnly through)
    {
        for (var day = from; day < through; day = terms.Days.Next(day))
        {
            var night = new Night(known, index, lines, day, []);
            new CatchUps(known, night).Apply();
            new Exits(known, night).Leave();
            night.Adjust();
            night.TakeCloses();
            lines = night.Lines;
        }
        return lines;
    }

    /// <summary>A spun-off line that does not qualify is only passing through.</summary>
    private List<Weight> Members(ReviewDays review, Dictionary<string, Line> members) =>
        [
            .. members
                .Keys.Where(id => index.Admits(known.Shares[id]))
                .Union(Overrides.Where(added => added.Review == review).Select(added => added.Instrument))
                .Select(id =>
                    !review.IsAnnual && members.TryGetValue(id, out var held)
                        ? Capping.Staying(held.Weight, Listed(id, review.CutOff))
                        : Listed(id, review.CutOff)
                ),
        ];

    private List<Weight> Largest(DateOnly cutOff, Dictionary<string, Line> members) =>
        [
            .. known
                .Shares.Values.Where(share => known.Exists(share.Id, cutOff) || members.ContainsKey(share.Id))
                .Where(share => index.Admits(share) && known.Trades(share.Id, cutOff, cutOff))
                .Where(share => !known.On(share.Id, cutOff.AddYears(-1), cutOff).Exists(TookOutAMember))
                .Select(share => Listed(share.Id, cutOff))
                .OrderByDescending(weight => calculator.Value(terms.Priced(weight, cutOff), cutOff).Roughly)
                .Take(EuropeMembers),
        ];

    /// <summary>The Europe book bars only a company that a takeover removed from the index (5.2.1.3 d).</summary>
    private bool TookOutAMember(Notice notice) =>
        notice.Type == "takeover" && official.FindLast(state => state.Day < notice.ExDate)!.Lines.ContainsKey(notice.Instrument);

    private Weight Listed(string id, DateOnly cutOff) =>
        new(
            id,
            known.ListedShares(id, cutOff),
            ((Fraction)known.Latest("free-float", id, cutOff)!.Value.Value * 20).Rounded(0) / 20,
            1
        );

    private sealed record Decision(List<Weight> Lines, HashSet<string> Added)
    {
        public Dictionary<string, Fraction>? Factors { get; set; }

        public Occasion? Occasion { get; set; }
    }
}
