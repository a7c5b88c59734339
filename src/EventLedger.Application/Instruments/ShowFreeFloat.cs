namespace EventLedger.Application;

/// <summary>An instrument's free float on a day, by default the latest known, and which holdings it excludes.</summary>
public sealed record ShowFreeFloat(string Instrument, LocalDate? Date = null) : Query;

internal sealed class ShowFreeFloatHandler(Connection connection) : QueryHandler<ShowFreeFloat>(connection)
{
    protected override Outcome<Report> Answer(ShowFreeFloat query, Ledger ledger)
    {
        var (facts, day) = (ledger.Facts, query.Date ?? Dates.Latest);
        if (facts.Instrument(query.Instrument).Refused(out var refusal, out var listing))
            return refusal;
        var rules = RulesFor(facts, listing.On(day).Market, day);
        if (listing.FreeFloatOn(day, rules) is not { } freeFloat)
            return new Problem(
                "It has neither a free float nor a list of holders by then",
                "Import free-float.csv or holdings.csv",
                "instrument",
                listing.Id
            );
        var (notice, register) = (listing.FreeFloats.At(day), listing.Registers.At(day));
        var given = notice is not null && !(register?.Date > notice.Date);
        var factor = FreeFloat.Factor(freeFloat, rules);
        return new Report
        {
            Summary =
            [
                $"{listing.Id} has a free float of {freeFloat.Percent(4)}, {(given ? $"as given for {notice!.Date.Iso()}" : $"from its holders on {register!.Date.Iso()}")}. A review rounds that to {factor.Percent()}.",
            ],
            Fields = [new(Percent("free_float"), freeFloat), new(Percent("factor"), factor)],
            Tables =
            [
                Rows(
                    "holdings",
                    ["holder", "kind", Percent("stake"), "excluded", "why"],
                    (given ? [] : FreeFloat.Assess(register!, rules)).OrderByDescending(one => one.Holding.Stake),
                    one => [one.Holding.Holder, one.Holding.Kind.Word(), one.Holding.Stake, one.Excluded, one.Why],
                    $"Holders ({Clauses.Bel("8.1")}; {Clauses.Europe("8.2")})"
                ),
            ],
        };
    }

    /// <summary>Those of the index that is nearest to the market; before any launch, the built-in ones.</summary>
    private static Rules RulesFor(Facts facts, string market, LocalDate day) =>
        facts
            .Indices.Defined.Where(index => index.ReviewBook() is not null && index.Covers(market))
            .MinBy(index => index.Markets.Count == 0 ? int.MaxValue : index.Markets.Count)
            is { } index
            ? facts.Rules.InForce(index.ReviewBook()!, index.Family, day)
            : new(BuiltInRuleBooks.Named(BuiltInRuleBooks.Europe)!);
}
