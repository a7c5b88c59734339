namespace EventLedger.Projections;

/// <summary>The official view of facts: each as it stood when the levels of its day were last published.</summary>
public sealed class PublishedKnowledge(Facts facts)
{
    private readonly Dictionary<string, Timeline<Publication>> byMarket = [];

    public ClosingPrice? Close(Listing listing, LocalDate day) =>
        facts.Closes.On(day, PositionFor(listing, day))?.Of(listing)?.Fact;

    /// <summary>An action that is being caught up on counts, although its own day was published without it.</summary>
    public IEnumerable<Stated<CorporateAction>> Actions(IEnumerable<Stated<CorporateAction>> inForce)
    {
        long Cut(CorporateAction action) => PositionFor(facts.Listings[action.Instrument], action.ExDate);
        var earlier = facts
            .Superseded()
            .Where(old => old.Fact is CorporateAction action && old.Position <= Cut(action) && old.Until > Cut(action))
            .Select(old => new Stated<CorporateAction>((CorporateAction)old.Fact, old.Position));
        return inForce
            .Where(one => one.Position <= Cut(one.Fact) || facts.Actions.Ruling(one.Fact.Id)?.Fact.Choice == LateChoice.NextDay)
            .Concat(earlier);
    }

    /// <summary>Of the latest publication of the first close from that day on, in a family that covers the market; else now.</summary>
    private long PositionFor(Listing listing, LocalDate day)
    {
        var market = listing.On(day).Market;
        if (!byMarket.TryGetValue(market, out var published))
        {
            byMarket[market] = published = new();
            var families = facts.ClosedFamilies.Where(family =>
                facts.Indices.Launched(family.Family).Any(index => index.Covers(market))
            );
            foreach (
                var publication in families.SelectMany(family => family.Publications).OrderBy(publication => publication.Position)
            )
                published.Set(publication.Day, publication);
        }
        var next = published.IndexAt(day.PlusDays(-1)) + 1;
        return next < published.Values.Count ? published.Values[next].Position : facts.Position;
    }
}
