namespace EventLedger.Projections;

/// <summary>Starts an index: the divisor makes the value of its first lines equal its first level.</summary>
internal static class Launches
{
    /// <summary>The indices whose launch falls on this close, and the sector indices that start with them.</summary>
    public static void OnDay(
        Facts facts,
        FamilyState family,
        LocalDate previous,
        LocalDate day,
        Func<string, IndexTrace?> traceFor,
        bool withLines
    )
    {
        bool IsDue(IndexDefinition index) =>
            facts.Indices.LaunchOf(index.Code)!.Fact.Date.IsIn(previous, day) && family.Find(index.Code) is null;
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
            Start(
                facts,
                family,
                index,
                launch with
                {
                    Date = day,
                },
                FirstLines(facts, family, index, launch.Date, day),
                cause,
                traceFor(index.Code),
                withLines
            );
        }
        foreach (var parent in due.Where(index => index.HasSectors))
            Sectors(facts, family, parent, day, publishedFrom: null, traceFor, withLines);
    }

    /// <summary>All-Share 5.2.5: a missing sector index starts at the year's last close, and is published some weeks later.</summary>
    public static void AtYearEnd(Facts facts, FamilyState family, LocalDate lastClose)
    {
        foreach (
            var parent in family.Indices.Select(state => facts.Indices[state.Code]).Where(index => index.HasSectors).ToList()
        )
        {
            var month = facts.Rules.InForce(BuiltInRuleBooks.AllShare, family.Family, lastClose).Count("sector.published_month");
            Sectors(facts, family, parent, lastClose, new LocalDate(lastClose.Year + 1, month, 1), _ => null, withLines: false);
        }
    }

    private static void Sectors(
        Facts facts,
        FamilyState family,
        IndexDefinition parent,
        LocalDate day,
        LocalDate? publishedFrom,
        Func<string, IndexTrace?> traceFor,
        bool withLines
    )
    {
        var level = facts.Rules.InForce(BuiltInRuleBooks.AllShare, family.Family, day)["sector.base_level"];
        var industries = family
            .Find(parent.Code)!
            .Portfolio.Lines.Select(line => facts.Listings[line.Holding.Ordinal].On(day).Industry?[..2])
            .OfType<string>()
            .Distinct();
        foreach (
            var sector in industries
                .Select(industry => facts.Indices[$"{parent.Code}-{industry}"])
                .Where(sector => family.Find(sector.Code) is null)
                .ToList()
        )
        {
            var lines = PartOfParent(facts, family, sector, day);
            if (lines.Lines.All(line => line.Price == 0))
                continue;
            var cause = new Cause("launch", Clauses.AllShare("5.2.5"), $"The sector index starts at {level.Plain()}");
            Start(facts, family, sector, new(sector.Code, day, level), lines, cause, traceFor(sector.Code), withLines);
            family.Find(sector.Code)!.PublishedFrom = publishedFrom;
        }
    }

    private static Portfolio FirstLines(Facts facts, FamilyState family, IndexDefinition index, LocalDate launched, LocalDate day)
    {
        if (index.Parent is { } parent && family.Find(parent) is null)
            throw new CannotCalculateException(
                $"{index.Code} is calculated from {parent}, which has not been launched by then",
                $"Launch {parent} on or before {day.Iso()}"
            );
        if (index.Kind != IndexKind.Basket)
        {
            return index.Kind == IndexKind.Dividend ? new([])
                : index.Parent is null ? AllShareMembers.AtLaunch(facts, index, day)
                : PartOfParent(facts, family, index, day);
        }

        var given = facts.Indices.Compositions(index.Code).Exactly(launched)
            ?? throw new CannotCalculateException(
                $"{index.Code} has no composition for its launch",
                $"Import its lines in composition.csv, dated {launched.Iso()}"
            );
        var pricing = new Pricing(facts, index);
        return new(given.Fact.Lines.Select(line => pricing.Line(line, day)));
    }

    private static Portfolio PartOfParent(Facts facts, FamilyState family, IndexDefinition part, LocalDate day) =>
        new(
            family
                .Find(part.Parent!)!
                .Portfolio.Lines.Where(line => AllShareMembers.Belongs(part, line, facts.Listings, day))
                .Select(line => line.Copy())
        );

    private static void Start(
        Facts facts,
        FamilyState family,
        IndexDefinition index,
        Launch launch,
        Portfolio lines,
        Cause cause,
        IndexTrace? trace,
        bool withLines
    )
    {
        var state = new IndexState(index.Code) { Level = ((Rational)launch.Level).Carry(), Portfolio = lines };
        family.Put(state);
        trace?.LevelToKeep = state.Level;
        if (index.Kind == IndexKind.Dividend)
            return;

        var rates = new Converter(facts, RateSeries.Closing, launch.Date, trace);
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
