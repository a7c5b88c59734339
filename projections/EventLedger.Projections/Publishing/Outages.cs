namespace EventLedger.Projections;

/// <summary>A day on which nothing in an index's markets has a close is not closed, unless a holiday or a decision accounts for it.</summary>
public static class Outages
{
    /// <summary>The first of a family's indices for which the day is such a one, if any.</summary>
    /// <param name="state">At an earlier close. Its lines tell which markets an index depends on.</param>
    public static IndexDefinition? Silent(Facts facts, FamilyState state, LocalDate day)
    {
        var closes = facts.Closes.On(day);
        bool HasClose(IndexDefinition index) =>
            closes is not null
            && facts.Listings.EverOn(index).Any(listing => closes.Has(listing.Ordinal) && index.Covers(listing.On(day).Market));
        bool IsOnHoliday(IndexDefinition index) =>
            (
                state.Find(index.Code)?.Portfolio.Lines is [_, ..] lines
                    ? [.. lines.Select(line => facts.Listings[line.Instrument].On(day).Market)]
                    : index.Markets
            )
                is [_, ..] markets
            && markets.All(market => facts.Rules.IsShut(market, day));

        return facts.Family(state.Family).HasOutage(day)
            ? null
            : facts
                .Indices.Launched(state.Family)
                .Where(index =>
                    index.Kind != IndexKind.Dividend
                    && facts.Indices.LaunchOf(index.Code)!.Fact.Date <= day
                    && !facts.Indices.HasEnded(index.Code, day)
                )
                .FirstOrDefault(index => !HasClose(index) && !IsOnHoliday(index));
    }

    internal static Refusal? Check(Facts facts, FamilyState state, LocalDate day) =>
        Silent(facts, state, day) is not { } silent
            ? null
            : new(
                $"{state.Family} on {day.Iso()} cannot be closed: nothing in the markets of {silent.Code} has a close",
                $"Import that day's closes. If the exchange was down, let the last prices stand with 'close {silent.Code} --through {day.Iso()} --accept-doubts' and a --reason. "
                    + $"If it was a holiday, use 'enter holiday --calendar {silent.Calendar} --date {day.Iso()}', or give a market's MIC as the calendar to keep publishing on that day"
            );
}
