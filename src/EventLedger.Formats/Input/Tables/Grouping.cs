namespace EventLedger.Formats.Input;

/// <summary>Joins the rows of one composition, or of one day's holdings, into one fact. Other facts pass through.</summary>
internal static class Grouping
{
    public static List<ReadFact> Join(FactKind kind, List<ReadFact> rows, Findings findings) =>
        kind is FactKind.Composition or FactKind.Shareholdings
            ? [.. rows.GroupBy(row => row.Fact.Key()).Select(group => Joined([.. group], findings)).OfType<ReadFact>()]
            : rows;

    private static ReadFact? Joined(List<ReadFact> rows, Findings findings)
    {
        var before = findings.Count;
        IFact fact = rows[0].Fact is Composition composition
            ? composition with
            {
                Lines = Lines(rows, "instrument", (Composition one) => one.Lines[0], line => line.Instrument, findings),
            }
            : (Shareholdings)rows[0].Fact with
            {
                Holdings = Lines(rows, "holder", (Shareholdings one) => one.Holdings[0], line => line.Holder, findings),
            };
        foreach (var problem in fact.Problems())
            findings.Add(problem, rows[0].Line);
        return findings.Count == before ? new(fact, rows[0].Line) : null;
    }

    private static ValueList<TLine> Lines<TFact, TLine>(
        List<ReadFact> rows,
        string column,
        Func<TFact, TLine> lineOf,
        Func<TLine, string> nameOf,
        Findings findings
    )
    {
        var lines = new SortedDictionary<string, (TLine Line, int At)>(StringComparer.Ordinal);
        foreach (var row in rows)
        {
            var line = lineOf((TFact)row.Fact);
            if (!lines.TryAdd(nameOf(line), (line, row.Line)))
                findings.Add(
                    new(
                        $"It is already on line {lines[nameOf(line)].At.Plain()} for the {row.Fact.Key()}",
                        "Keep one row for it",
                        column,
                        nameOf(line)
                    ),
                    row.Line
                );
        }
        return [.. lines.Values.Select(entry => entry.Line)];
    }
}
