namespace EventLedger.Simulation.Model;

/// <summary>The sector indices of an All-Share index. Each holds the members that are in its industry on the day.</summary>
internal sealed class Sectors(Known known)
{
    /// <summary>Those that have members of some value and have not started, at 1000.</summary>
    public List<State> Missing(State whole) =>
        [
            .. whole
                .Lines.Values.GroupBy(line => IndustryOf(line, whole.Day))
                .Where(members => whole.Sectors.TrueForAll(sector => sector.Index.Industry != members.Key))
                .Where(members => members.Any(line => !line.Price.IsZero))
                .Select(members => new Calculator(known, whole.Index with { Industry = members.Key }).Start(members, whole.Day)),
        ];

    /// <param name="opened">The whole index, once it has its lines for the day.</param>
    public List<State> Next(State whole, Night opened)
    {
        var started = whole.Day.Year < opened.Day.Year ? Missing(whole) : [];
        if (started.Count > 0)
            opened.Occasions.Add(Occasion.NewSector);
        return
        [
            .. whole
                .Sectors.Concat(started.Select(sector => sector with { PublishedFrom = new(opened.Day.Year, 2, 1) }))
                .Select(sector => Follow(sector, opened)),
        ];
    }

    private State Follow(State sector, Night opened)
    {
        var calculator = new Calculator(known, sector.Index);
        var (night, _, valueToKeep) = calculator.Open(sector);
        night.TakeFrom(opened, opened.Lines.Values.Where(line => IndustryOf(line, opened.Day) == sector.Index.Industry));
        if (
            sector.Lines.Values.Any(line =>
                !line.AwaitsClose && !night.Lines.ContainsKey(line.Id) && opened.Lines.ContainsKey(line.Id)
            )
        )
            opened.Occasions.Add(Occasion.ChangeOfSector);
        if (night.Lines.Count == 0 && sector.Lines.Count > 0)
            opened.Occasions.Add(Occasion.EmptySector);
        return calculator.Close(sector, night, valueToKeep);
    }

    private string IndustryOf(Line line, DateOnly day) =>
        known.ProfileOn(line.AwaitsClose ? line.SpunOffFrom! : line.Id, day).Industry;
}
