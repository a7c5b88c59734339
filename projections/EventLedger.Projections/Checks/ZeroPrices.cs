namespace EventLedger.Projections;

/// <summary>Lines that count as zero although nobody has said that they are worthless.</summary>
public static class ZeroPrices
{
    /// <summary>The spun-off lines that have neither a close nor an estimate.</summary>
    public static IEnumerable<Doubt> Lines(FamilyState state) =>
        state
            .Indices.Where(index => index.Portfolio.SpunOff > 0)
            .SelectMany(index => index.Portfolio.Lines)
            .Where(line => line.Price == 0)
            .DistinctBy(line => line.Instrument)
            .Select(line => new Doubt(
                InputCheck.ZeroPrice.Word(),
                line.Instrument,
                $"{line.Instrument}, spun off from {line.Holding.SpunOffFrom}, has no close and no estimate, so it counts as zero on {state.Day!.Value.Iso()} and the level is too low by its value"
            ));

    /// <summary>What the removals that are at zero for want of a price cost each index, a sentence for each removal.</summary>
    public static IEnumerable<Doubt> Removals(Facts facts, IEnumerable<IndexTrace> traces) =>
        from trace in traces
        from exit in trace.Exits
        where exit.Price == 0 && facts.Actions.Find(exit.Cause.Action!)?.Fact is { Type: ActionType.Removal, Price: null }
        group $"{trace.Index} {(-exit.Points).ToPlaces(facts.Indices[trace.Index].Decimals).Plain()} points" by exit.Cause into costs
        group costs by (costs.Key.Instrument, costs.Key.Action) into removal
        select new Doubt(
            InputCheck.ZeroPrice.Word(),
            removal.Key.Instrument!,
            $"{removal.Key.Instrument} is suspended and the removal {removal.Key.Action} sets no price, so it leaves at zero. That costs {string.Join(", ", removal.SelectMany(costs => costs))}"
        );

    /// <summary>The removal that is at zero because a resumption has been withdrawn or moved, if there is one.</summary>
    public static CorporateAction? RemovalAfter(Listing listing, CorporateAction resumption) =>
        listing.Exits.FirstOrDefault(exit =>
            exit.ExDate >= resumption.ExDate && listing.SuspensionBehindZero(exit)?.ExDate <= resumption.ExDate
        );

    internal static bool AnyRemoval(Facts facts, DueActions due) =>
        due.Leavers.Exists(exit => facts.Listings[exit.Fact.Instrument].SuspensionBehindZero(exit.Fact) is not null);
}
