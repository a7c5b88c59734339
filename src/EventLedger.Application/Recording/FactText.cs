namespace EventLedger.Application;

/// <summary>Facts in a few words.</summary>
internal static class FactText
{
    private const int MostNamed = 6;

    public static string Of(CorporateAction action) =>
        $"{action.Type.Word()} {action.Id} of {action.Instrument}, ex {action.ExDate.Iso()}"
        + (ActionTerms.Describe(action) is { Length: > 0 } terms ? $": {terms}" : "");

    public static string Of(IFact fact) =>
        fact switch
        {
            CorporateAction action => Of(action),
            InstrumentProfile profile => $"{fact.Key()}: {profile.Name}, {profile.Market}, {profile.Currency}",
            Composition given => $"{fact.Key()}: {Words.Counted(given.Lines.Count, "line")}",
            Shareholdings register => $"{fact.Key()}: {Words.Counted(register.Holdings.Count, "holder")}",
            RuleBookVersion { Effective: null } book => $"rule book {book.Book} {book.Version}",
            IndexDefinition index => $"{fact.Key()}: {index.Name}",
            Holiday holiday => $"{fact.Key()}{(holiday.ClosesAt is { } time ? $": closes at {time.Iso()}" : "")}",
            Cessation end => $"cessation of {end.Index} after the close of {end.After.Iso()}",
            PreOpeningClose close => $"{fact.Key()}: {Words.Counted(close.Prices.Count, "last price")}",
            _ =>
                $"{fact.Key()}: {Few(Fields(fact).Where(field => field.Key is not ("date" or "instrument" or "index")).Select(field => $"{field.Key} {field.Value}"))}",
        };

    /// <summary>The fields in which two versions of a fact differ.</summary>
    public static string Change(IFact old, IFact now)
    {
        var (before, after) = (Fields(old), Fields(now));
        return Few(
            before
                .Keys.Union(after.Keys)
                // A notice for a later date is compared by its values.
                .Where(name => name != "date" || old.Key() == now.Key())
                .Select(name =>
                    (Name: name, Was: before.GetValueOrDefault(name, "nothing"), Now: after.GetValueOrDefault(name, "nothing"))
                )
                .Where(field => field.Was != field.Now)
                .Select(field => $"{field.Name} {field.Was} becomes {field.Now}")
        );
    }

    public static string Few(IEnumerable<string> parts)
    {
        var all = parts.ToList();
        return string.Join(", ", all.Take(MostNamed))
            + (all.Count > MostNamed ? $" and {(all.Count - MostNamed).Plain()} more" : "");
    }

    private static IReadOnlyDictionary<string, string> Fields(IFact fact) =>
        fact switch
        {
            Composition given => ByName(
                given.Lines.Select(line =>
                    (line.Instrument, (string?)$"{line.Shares.Plain()} x {line.FreeFloat.Plain()} x {line.Capping.Plain()}")
                )
            ),
            Shareholdings register => ByName(
                register.Holdings.Select(one =>
                    (
                        one.Holder,
                        (string?)
                            $"{one.Stake.Percent(4)} ({one.Kind.Word()}{(one.BoardSeat ? ", board seat" : "")}{(one.Concert is { } concert ? ", " + concert : "")})"
                    )
                )
            ),
            RuleBookVersion book => ByName([
                ("version", book.Version),
                .. book.Parameters.Select(one => (one.Name, one.Value.Plain())),
                ("reason", book.Reason),
            ]),
            IndexDefinition index => ByName([
                ("name", index.Name),
                ("corporate_actions", index.Treatments.Word()),
                ("currency", index.Currency.ToString()),
                ("calendar", index.Calendar),
                ("markets", index.Markets.Count == 0 ? "any" : string.Join(' ', index.Markets)),
                ("weighting", index.Weighting.Word()),
                ("review", index.Kind == IndexKind.AllShare ? "all-share" : index.Review),
                ("capping", index.Capping),
            ]),
            Cessation end => ByName([("after", end.After.Iso())]),
            PreOpeningClose close => ByName(close.Prices.Select(last => (last.Instrument, (string?)last.Price.Plain()))),
            Reassessment decision => ByName([("until", decision.Until.Iso())]),
            ReviewOverride decision => ByName([("put in", decision.Index ?? "no index")]),
            _ => FactEntry.Fields(fact),
        };

    private static Dictionary<string, string> ByName(IEnumerable<(string Name, string? Value)> fields) =>
        fields
            .Where(field => field.Value is not null)
            .GroupBy(field => field.Name)
            .ToDictionary(same => same.Key, same => string.Join(" and ", same.Select(field => field.Value)));
}
