namespace EventLedger.Application;

/// <summary>The days on which an action, a review or a restatement touched an index. Ordinary dividends are a kind of their own.</summary>
public sealed record ListMarks(string Index) : PeriodQuery;

internal sealed class ListMarksHandler(Connection connection) : QueryHandler<ListMarks>(connection)
{
    protected override Outcome<Report> Answer(ListMarks query, Ledger ledger)
    {
        var facts = ledger.Facts;
        if (
            facts.Index(query.Index).Refused(out var refusal, out var index)
            || TracedClose.Between(ledger, index, query).Refused(out refusal, out var closes)
        )
            return refusal;
        object?[] Mark(LocalDate day, string kind, Cause cause) =>
            [
                day,
                kind,
                cause.Position,
                cause.Instrument is { } id ? $"{cause.Kind.Replace('-', ' ')}, {facts.Listings[id].On(day).Name}" : cause.Working,
            ];
        var marks = new List<object?[]>();
        foreach (var trace in closes.Select(close => close.Trace))
        {
            foreach (var cause in trace.Adjustments.Select(change => change.Cause))
            {
                if (cause.Action is not null || cause.Kind is "review" or "composition")
                    marks.Add(Mark(trace.Day, cause.Action is null ? "review" : "action", cause));
            }
            marks.AddRange(trace.Dividends.Select(paid => Mark(trace.Day, "dividend", paid.Cause)));
        }
        var family = facts.Family(index.Family);
        foreach (var (restatement, position) in family.Restatements.Where(one => FamilyRecord.Covers(one.Fact, index.Code)))
        {
            var first = facts.CalendarOf(index.Family).OnOrAfter(restatement.From);
            if (first >= query.First && first <= query.Last)
                marks.Add([
                    first,
                    "restatement",
                    position,
                    $"restated through {restatement.Through.Iso()}: {ledger.Log.Envelope(position).Reason}",
                ]);
        }
        return Report.Of(new("marks", ["date", "kind", "event", "what"], [.. marks.OrderBy(mark => (LocalDate?)mark[0])]));
    }
}
