namespace EventLedger.Application;

/// <summary>A message's terms as the fields of actions.csv, and how two sets of such fields compare.</summary>
internal static class ProposedTerms
{
    public static IReadOnlyList<string> Names { get; } =
    [.. FactEntry.Columns(FactKind.Action).Select(column => column.Name).Where(name => name != "id")];

    /// <summary>A type that a person must choose is left out.</summary>
    public static Dictionary<string, string> Of(string security, MessageTerms terms, InstrumentNames names)
    {
        var ratio = terms.Ratio
            ?? (
                terms is { Rights: { } rights, Exercise: { } exercise }
                    ? new(rights.New * exercise.New, rights.Held * exercise.Held)
                    : null
            );
        (string Name, string? Value)[] fields =
        [
            ("type", terms.Types is [var only] ? only.Word() : null),
            ("instrument", names.Resolve(security) ?? security),
            ("ex_date", terms.ExDate?.Iso()),
            ("amount", terms.Amount?.Plain()),
            ("currency", terms.Currency?.ToString()),
            ("eur_amount", terms.EurAmount?.Plain()),
            ("new", ratio?.New.Plain()),
            ("held", ratio?.Held.Plain()),
            ("price", terms.Price?.Plain()),
            (
                "other",
                terms.Other is null || terms.Types is [ActionType.Rights] ? null : names.Resolve(terms.Other) ?? terms.Other
            ),
            ("fraction", terms.Fraction?.Plain()),
            ("announced", terms.Announced?.Iso()),
        ];
        return fields.Where(field => field.Value is not null).ToDictionary(field => field.Name, field => field.Value!);
    }

    /// <summary>The terms that both give, and give differently. 2 for 1 is 10 for 5, and the day of the announcement moves no figure here.</summary>
    public static List<string> Conflicts(IReadOnlyDictionary<string, string> a, IReadOnlyDictionary<string, string> b)
    {
        var sameRatio = Ratio(a) is { } ratio && ratio == Ratio(b);
        return
        [
            .. Names.Where(name =>
                name != "announced"
                && !(sameRatio && name is "new" or "held")
                && a.ContainsKey(name)
                && b.ContainsKey(name)
                && Differs(name, a, b)
            ),
        ];
    }

    /// <summary>The terms that are added, removed or changed.</summary>
    public static List<string> Changes(IReadOnlyDictionary<string, string> was, IReadOnlyDictionary<string, string> now) =>
        [.. Names.Where(name => Differs(name, was, now))];

    public static string Describe(IReadOnlyDictionary<string, string> fields) =>
        string.Join(
            ", ",
            Names
                .Where(name => name is not ("type" or "instrument" or "ex_date") && fields.ContainsKey(name))
                .Select(name => $"{name} {fields[name]}")
        );

    public static string Option(string name) => "--" + name.Replace('_', '-');

    /// <summary>Senders and people put one event under different types: a dividend may be called special, a bonus a split.</summary>
    public static bool AreAlike(ActionType a, ActionType b) => Kin(a) == Kin(b);

    private static ActionType Kin(ActionType type) =>
        type switch
        {
            ActionType.SpecialDividend or ActionType.ScripDividend => ActionType.Dividend,
            ActionType.Bonus => ActionType.Split,
            ActionType.Takeover => ActionType.Removal,
            _ => type,
        };

    private static bool Differs(string name, IReadOnlyDictionary<string, string> a, IReadOnlyDictionary<string, string> b) =>
        a.GetValueOrDefault(name) != b.GetValueOrDefault(name)
        && (name is "instrument" or "other" || Number(a, name) is not { } number || number != Number(b, name));

    private static Rational? Ratio(IReadOnlyDictionary<string, string> fields) =>
        Number(fields, "new") is { } given && Number(fields, "held") is > 0 and var held ? (Rational)given / held : null;

    private static decimal? Number(IReadOnlyDictionary<string, string> fields, string name) =>
        decimal.TryParse(
            fields.GetValueOrDefault(name),
            System.Globalization.NumberStyles.AllowDecimalPoint,
            System.Globalization.CultureInfo.InvariantCulture,
            out var number
        )
            ? number
            : null;
}
