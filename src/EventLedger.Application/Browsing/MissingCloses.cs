namespace EventLedger.Application;

/// <summary>The lines that lack a close on a family's next day, or on its last if no close of the next has come yet.</summary>
internal static class MissingCloses
{
    public static IEnumerable<Matter> Of(Facts facts, FamilyState state)
    {
        var isAhead = FamilyDay.Next(facts, state) is { } next && facts.Closes.On(next) is not null;
        if ((isAhead ? FamilyDay.Next(facts, state) : state.Day) is not { } day || facts.Closes.On(day) is not { } closes)
            yield break;
        var missing = state
            .Indices.Where(index => !facts.Indices.HasEnded(index.Code, day))
            .SelectMany(index => index.Portfolio.Lines)
            .Select(line => facts.Listings[line.Instrument])
            .Distinct()
            .Where(listing =>
                !closes.Has(listing.Ordinal)
                && !facts.Rules.IsShut(listing.On(day).Market, day)
                && listing.Suspension(day) is null
                && !(listing.LastExit(day)?.ExDate > state.Day)
            )
            .Select(listing => listing.Id)
            .Order(StringComparer.Ordinal)
            .ToList();
        if (missing.Count > 0)
            yield return new(
                day,
                "prices",
                state.Family,
                $"No close for {FactText.Few(missing)}; {(isAhead ? "the last price will be carried unless you use 'import' or 'enter close'" : "the last price was carried")}"
            );
    }
}
