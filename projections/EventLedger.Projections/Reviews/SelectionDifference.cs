namespace EventLedger.Projections;

/// <summary>A line on which a recorded selection and the rule book's disagree. Null means that one of them has no such line.</summary>
internal sealed record SelectionDifference(string Index, string Instrument, Constituent? Recorded, Constituent? ByRule)
{
    public string Text => $"Recorded: {Describe(Recorded)}. By the rules: {Describe(ByRule)}";

    public static List<SelectionDifference> Between(ReviewSelected recorded, ReviewSelected byRule)
    {
        var (taken, derived) = (Lines(recorded), Lines(byRule));
        return
        [
            .. derived
                .Keys.Union(taken.Keys)
                .Select(key => new SelectionDifference(
                    key.Index,
                    key.Instrument,
                    taken.GetValueOrDefault(key),
                    derived.GetValueOrDefault(key)
                ))
                .Where(line => line.Recorded != line.ByRule),
        ];
    }

    private static Dictionary<(string Index, string Instrument), Constituent> Lines(ReviewSelected selection) =>
        selection.Indices.SelectMany(index => index.Lines.Select(line => ((index.Index, line.Instrument), line))).ToDictionary();

    private static string Describe(Constituent? line) =>
        line is null
            ? "no line"
            : $"{line.Shares.Plain()} shares, free float {line.FreeFloat.Plain()}, capping {line.Capping.Plain()}";
}
