namespace EventLedger.Application;

/// <summary>The journal of an index's divisor. Each change is dated with the first day on which it holds.</summary>
/// <param name="All">Also the adjustments that left the divisor as it was, such as splits.</param>
public sealed record ListDivisors(string Index, bool All = false) : PeriodQuery;

internal sealed class ListDivisorsHandler(Connection connection) : QueryHandler<ListDivisors>(connection)
{
    protected override Outcome<Report> Answer(ListDivisors query, Ledger ledger)
    {
        if (ledger.Facts.Index(query.Index).Refused(out var refusal, out var index))
            return refusal;
        if (index.Kind == IndexKind.Dividend)
            return new Problem(
                "A dividend point index has no divisor of its own",
                $"Ask for {index.Parent}",
                "index",
                index.Code
            );
        if (TracedClose.Between(ledger, index, query).Refused(out refusal, out var closes))
            return refusal;
        var changes = closes.SelectMany(close =>
            close
                .Trace.Adjustments.Where(one => query.All || one.DivisorAfter != one.DivisorBefore)
                .Select(change => (close.Trace.Day, change))
        );
        return Report.Of(
            Rows("divisors", ["date", .. DivisorRows.Columns, "working"], changes, one =>
                [one.Day, .. DivisorRows.Of(one.change), one.change.Cause.Working]
            )
        );
    }
}

internal static class DivisorRows
{
    public static IReadOnlyList<Column> Columns { get; } =
    [
        "cause",
        "instrument",
        "action",
        "event",
        Places("value_before", 2),
        Places("value_change", 2),
        Places("divisor_before", 6),
        Places("divisor_after", 6),
        "clause",
    ];

    public static object?[] Of(Adjustment change)
    {
        var cause = change.Cause;
        return
        [
            cause.Kind,
            cause.Instrument,
            cause.Action,
            cause.Position,
            change.ValueBefore,
            change.ValueChange,
            change.DivisorBefore == 0 ? null : change.DivisorBefore,
            change.DivisorAfter,
            cause.Clause,
        ];
    }
}
