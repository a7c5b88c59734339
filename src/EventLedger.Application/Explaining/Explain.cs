namespace EventLedger.Application;

/// <summary>From the previous close to that of a day, by default the last.</summary>
/// <param name="AllLines">Every line's contribution, not only the largest.</param>
/// <param name="Time">Explains the last intraday level by then instead: a time of day in Amsterdam, or a date and time.</param>
public sealed record Explain(string Index, LocalDate? Date = null, bool AllLines = false, string? Time = null) : Query;

internal sealed class ExplainHandler(Connection connection) : QueryHandler<Explain>(connection)
{
    protected override Outcome<Report> Answer(Explain query, Ledger ledger) =>
        query.Time is null
            ? OfClose(query, ledger)
            : TickExplanation.Of(ledger, query, out var day) ?? OfClose(query with { Date = day }, ledger);

    private static Outcome<Report> OfClose(Explain query, Ledger ledger) =>
        TracedClose
            .Find(ledger, query.Index, query.Date, query.Figures)
            .Then<Report>(close => new Report
            {
                Summary = [.. new Narrative(close, ledger.Facts).Sentences(), "", .. Provenance(ledger, close, query.Figures)],
                Fields =
                [
                    new("index", close.Index.Code),
                    new("date", close.Trace.Day),
                    new("view", query.Figures.Word()),
                    new(Places("level", 6), close.Level.Level),
                    new(Places("net", 6), close.Level.Net),
                    new(Places("gross", 6), close.Level.Gross),
                    new(Places("divisor", 6), close.Level.Divisor),
                    new("rule_books", close.RuleBooks.ToString()),
                    new("calculation", (int)close.Calculation),
                ],
                Tables = new ExplanationTables(close, ledger.Facts).All(query.AllLines),
            });

    private static IEnumerable<string> Provenance(Ledger ledger, TracedClose close, View view)
    {
        var (record, day) = (ledger.Facts.Family(close.Index.Family), close.Trace.Day);
        if (view == View.Corrected)
            yield return "This is the corrected view, from the facts as known at the position asked for. It is not what was published unless that is said below.";
        foreach (
            var (publication, level, later) in record.Versions(day, day).Where(version => version.Level.Index == close.Index.Code)
        )
        {
            var envelope = ledger.Log.Envelope(publication.Position);
            var superseded = later is null
                ? ""
                : $" Event {later.Position.Plain()} {later.Status()} it: {ledger.Log.Envelope(later.Position).Reason}";
            yield return $"Published as {level.Level.ToPlaces(close.Index.Decimals).Plain()} by {envelope.Actor} at {envelope.RecordedAt.Iso()}, in event {publication.Position.Plain()}.{superseded}";
        }
        if (
            view == View.Official
            && record.LateFacts.Any(late =>
                late.Day <= day
                && late.Position != record.Adoption?.Position
                && !record.RestatedSince(late.Position, close.Index.Code)
            )
        )
            yield return "Facts dated on or before this day have arrived late; --view corrected shows whether they would change it.";
        if (close.Calculation != CalculationVersions.Newest)
            yield return $"Version {close.Calculation.Plain()} of the calculation gave this level; --view corrected shows it by version {CalculationVersions.Newest.Plain()}.";
    }
}
