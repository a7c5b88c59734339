namespace EventLedger.Projections;

/// <summary>Compares a publication with its replay, to the last digit.</summary>
public static class Reproduction
{
    public const string Remedy =
        "Do not rely on this ledger from that position on; run 'verify', and compare it with an export or a checkpoint that you kept";

    /// <summary>Null if they agree.</summary>
    public static Problem? Difference(Publication publication, LevelsPublished published, ClosedDay replayed)
    {
        if (CalculationVersions.Named(published.Calculation, publication.Position).Refused(out var unknown, out var calculation))
            return unknown.Problems[0];
        if (
            calculation == replayed.Calculation
            && published.Levels.Equals(replayed.Levels)
            && published.RuleBooks.Equals(replayed.RuleBooks)
            && published.Restatement == publication.Restatement?.Position
        )
            return null;

        var figures = published
            .Levels.Select(level => level.Index)
            .Union(replayed.Levels.Select(level => level.Index))
            .SelectMany(index =>
                Figures(published.Levels.FirstOrDefault(level => level.Index == index))
                    .Zip(Figures(replayed.Level(index)), (was, now) => (Index: index, was.Name, Was: was.Value, Now: now.Value))
            )
            .Append((published.Family, "calculation", calculation.Plain(), replayed.Calculation.Plain()))
            .Append((published.Family, "rule books", published.RuleBooks.ToString(), replayed.RuleBooks.ToString()))
            .Append((published.Family, "restatement", published.Restatement?.Plain(), publication.Restatement?.Position.Plain()))
            .Append((published.Family, "list of levels", "one with repeats or out of order", "one in order"));
        var (code, name, was, now) = figures.First(figure => figure.Item3 != figure.Item4);
        return new(
            $"Position {publication.Position.Plain()}: the {name} of {code} on {published.Date.Iso()} was published as {was ?? "nothing"}, but replays as {now ?? "nothing"}",
            Remedy
        );
    }

    private static (string Name, string? Value)[] Figures(IndexLevel? level) =>
        [
            ("level", level?.Level.Plain()),
            ("net level", level?.Net?.Plain()),
            ("gross level", level?.Gross?.Plain()),
            ("divisor", level?.Divisor?.Plain()),
            ("state hash", level?.State),
        ];
}
