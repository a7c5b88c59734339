namespace EventLedger.Projections;

/// <summary>Starts indices at a day's close: the divisor makes the value of an index's first lines equal its first level.</summary>
internal sealed class Launches(
    Facts facts,
    FamilyState family,
    LocalDate day,
    CalculationVersion calculation,
    Func<string, IndexTrace?> traceFor,
    bool withLines
)
{
    private Rules ListingRules => facts.Rules.InForce(BuiltInRuleBooks.AllShare, family.Family, day, calculation);

    /// <summary>All-Share 5.2.5: a missing sector index starts at the year's last close, and is published some weeks later.</summary>
    public static void AtYearEnd(Facts facts, FamilyState family, LocalDate lastClose, CalculationVersion calculation)
    {
        var launches = new Launches(facts, family, lastClose, calculation, _ => null, withLines: false);
        foreach (
            var parent in family.Indices.Select(state => facts.Indices[state.Code]).Where(index => index.HasSectors).ToList()
        )
            launches.StartSectors(
                parent,
                new LocalDate(lastClose.Year + 1, launches.ListingRules.Count("sector.published_month"), 1)
            );
    }

    /// <summary>The indices whose launch falls on this close, and the sector indices that start with them.</summary>
    /// <param name="after">The close before.</param>
    public void Start(LocalDate after)
    {
        bool IsDue(IndexDefinition index) => facts.Indices.LaunchOf(index.Code)!.Fact.Date.IsIn(after, day) && IsMissing(index);
        if (!facts.Indices.Launched(family.Family).Any(IsDue))
            return;
        var due = facts.Indices.Launched(family.Family).Where(IsDue).OrderBy(index => index.Parent is not null).ToList();
        foreach (var index in due)
        {
            var (launch, position) = facts.Indices.LaunchOf(index.Code)!;
            var cause = new Cause(
                "launch",
                Clauses.Level(index.Treatments),
                $"The index starts at {launch.Level.Plain()}",
                Position: position
            );
            Start(index, launch, FirstLines(index, launch.Date), cause);
        }
        foreach (var parent in due.Where(index => index.HasSectors))
            StartSectors(parent, publishedFrom: null);
    }

    private bool IsMissing(IndexDefinition index) => family.Find(index.Code) is null && !facts.Indices.HasEnded(index.Code, day);

    private void StartSectors(IndexDefinition parent, LocalDate? publishedFrom)
    {
        var level = ListingRules["sector.base_level"];
        var industries = family
            .Find(parent.Code)!
            .Portfolio.Lines.Select(line =>
                Sectors.IndustryOf(facts.Listings[line.Holding.Ordinal].On(day), ListingRules, calculation)
            )
            .OfType<string>()
            .Distinct();
        foreach (
            var sector in industries.Select(industry => facts.Indices[$"{parent.Code}-{industry}"]).Where(IsMissing).ToList()
        )
        {
            var lines = PartOfParent(sector);
            if (lines.Lines.All(line => line.Price == 0))
                continue;
            var cause = new Cause("launch", Clauses.AllShare("5.2.5"), $"The sector index starts at {level.Plain()}");
            Start(sector, new(sector.Code, day, level), lines, cause);
            family.Find(sector.Code)!.PublishedFrom = publishedFrom;
        }
    }

    private Portfolio FirstLines(IndexDefinition index, LocalDate launched)
    {
        if (index.Parent is { } parent && family.Find(parent) is null)
            throw new CannotCalculateException(
                $"{index.Code} is calculated from {parent}, which has not been launched by then",
                $"Launch {parent} on or before {day.Iso()}"
            );
        if (index.Kind != IndexKind.Basket)
        {
            return index.Kind == IndexKind.Dividend ? new([])
                : index.Parent is null ? AllShareMembers.AtLaunch(facts, index, day, calculation)
                : PartOfParent(index);
        }
        var given = facts.Indices.Compositions(index.Code).Exactly(launched)
            ?? throw new CannotCalculateException(
                $"{index.Code} has no composition for its launch",
                $"Import its lines in composition.csv, dated {launched.Iso()}"
            );
        var pricing = new Pricing(facts, index);
        return new(given.Fact.Lines.Select(line => pricing.Line(line, day)));
    }

    private Portfolio PartOfParent(IndexDefinition part)
    {
        var (lines, rules) = (family.Find(part.Parent!)!.Portfolio.Lines, ListingRules);
        return new(
            lines
                .Where(line => AllShareMembers.Belongs(part, line, facts.Listings, day, rules, calculation))
                .Select(line => line.Copy())
        );
    }

    private void Start(IndexDefinition index, Launch launch, Portfolio lines, Cause cause)
    {
        var trace = traceFor(index.Code);
        var state = new IndexState(index.Code) { Level = ((Rational)launch.Level).Carry(), Portfolio = lines };
        family.Put(state);
        trace?.LevelToKeep = state.Level;
        if (index.Kind == IndexKind.Dividend)
            return;

        var rates = new Converter(facts, RateSeries.Closing, day, trace);
        var value = MarketValue.Of(lines, rates, index.Currency);
        if (value.Sign == 0)
            throw new CannotCalculateException(
                $"{index.Code} has no line with a value at its launch",
                "Import the instruments, closes and share counts of its market"
            );
        (state.Net, state.Gross) = (
            ((Rational)(launch.Net ?? launch.Level)).Carry(),
            ((Rational)(launch.Gross ?? launch.Level)).Carry()
        );
        (state.Divisor, state.Rates, state.Value) = ((value / launch.Level).Carry(), rates.Used, value);
        if (trace is null)
            return;
        trace.Value = value.Carry();
        trace.Adjustments.Add(
            new(cause, [.. lines.Lines.Select(line => new LineChange(null, line.Figures()))], 0, trace.Value, 0, state.Divisor)
        );
        if (withLines)
            Closing.TraceLines(state, index, rates, trace, opened: null);
    }
}
