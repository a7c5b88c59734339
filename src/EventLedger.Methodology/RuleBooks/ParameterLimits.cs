namespace EventLedger.Methodology;

/// <summary>What a rule book's parameters may be, so that a changed book still gives an answer.</summary>
public static class ParameterLimits
{
    public static IEnumerable<Problem> Check(Rules rules) =>
        Checks.All([
            .. rules.All.Select(parameter => Range(parameter.Key, parameter.Value)),
            .. Tiers.Selecting.SelectMany(index => Order(rules, index)),
            .. Times(rules),
        ]);

    private static Problem? Range(string name, decimal value)
    {
        var (least, most, whole) = Limits(name);
        return Checks.That(
            value >= least
                && value <= most
                && (!whole || value % 1 == 0)
                && (!name.EndsWith(".every_months", StringComparison.Ordinal) || 12 % value == 0),
            name,
            value.Plain(),
            "It is out of range",
            name.EndsWith(".every_months", StringComparison.Ordinal)
                ? "Give 2, 3, 4, 6 or 12"
                : $"Give a {(whole ? "whole " : "")}number from {least.Plain()} to {most.Plain()}"
        );
    }

    private static (decimal Least, decimal Most, bool Whole) Limits(string name)
    {
        bool Ends(params string[] endings) => endings.Any(ending => name.EndsWith(ending, StringComparison.Ordinal));
        bool Has(string part) => name.Contains(part, StringComparison.Ordinal);
        return name switch
        {
            _ when CodeLists.ListOf(name) is not null => (0, 1, true),
            _ when Has("admits.") || Ends(".required", ".replaces", ".adjusts", ".pre_opening") => (0, 1, true),
            _ when Ends(".every_months") => (2, 12, true),
            _ when Ends("_time") => (0, 2359, true),
            _ when Ends("_seconds") => (5, 3600, true),
            _ when Ends("month") => (1, 12, true),
            _ when Ends("friday") => (1, 4, true),
            _ when Ends(".weighting_days") => (0, 4, true),
            _ when Ends("_days", "_months", "_lines") => (0, 250, true),
            _ when Ends(".members", "_rank") => (1, 10_000, true),
            _ when Ends(".base_level") => (1, Checks.LargestAmount, false),
            _ when Has("size.") => (0, Checks.LargestAmount, false),
            _ when Ends("cap", ".trigger", ".band", "_floor") => (0.0001m, 1, false),
            // A velocity of 15 is far likelier to be a slip for 15% than to mean 1500%.
            _ when Has("velocity") => (0, 2, false),
            _ when Ends(".ratio_below") => (0, 100, false),
            _ => (0, 1, false),
        };
    }

    private static IEnumerable<Problem?> Times(Rules rules) =>
        rules
            .All.Where(parameter => parameter.Key.EndsWith("_time", StringComparison.Ordinal))
            .Select(time =>
                Checks.That(
                    time.Value % 100 < 60 && (time.Key != "session.end_time" || time.Value > rules["session.start_time"]),
                    time.Key,
                    time.Value.Plain(),
                    "It is not a time of day, or trading would end before it starts",
                    "Write 17:30 as 1730"
                )
            );

    private static IEnumerable<Problem?> Order(Rules rules, string index)
    {
        (string Lower, string Upper)[] pairs =
        [
            ("certain_rank", "members"),
            ("members", "buffer_rank"),
            ("cap", "trigger"),
            ("lower_cap", "cap"),
            ("entry_rank", "members"),
            ("members", "exit_rank"),
            ("size.member", "size.newcomer"),
            ("velocity.member", "velocity.newcomer"),
        ];
        return pairs
            .Where(pair => rules.Has(index, pair.Lower) && rules.Has(index, pair.Upper))
            .Select(pair =>
                Checks.That(
                    rules[index, pair.Lower] <= rules[index, pair.Upper],
                    $"{index}.{pair.Lower}",
                    rules[index, pair.Lower].Plain(),
                    $"It exceeds {index}.{pair.Upper}, which is {rules[index, pair.Upper].Plain()}",
                    "Change the two together"
                )
            );
    }
}
