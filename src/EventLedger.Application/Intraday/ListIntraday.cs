namespace EventLedger.Application;

/// <summary>One day's intraday levels as they were published, and the closing levels once there are any.</summary>
/// <param name="Indices">Empty for all.</param>
/// <param name="Date">By default the latest day that has any.</param>
/// <param name="After">Only those published after this position.</param>
public sealed record ListIntraday(IReadOnlyList<string> Indices, LocalDate? Date = null, long? After = null) : Query;

internal sealed class ListIntradayHandler(Connection connection) : QueryHandler<ListIntraday>(connection)
{
    protected override Outcome<Report> Answer(ListIntraday query, Ledger ledger)
    {
        if (ledger.Facts.Choose(query.Indices).Refused(out var refusal, out var choice))
            return refusal;
        var day = query.Date ?? (ledger.Facts.Intraday.Starts is [.., var last] ? last.Day : Dates.Earliest);
        var (history, after) = (new IntradayHistory(ledger.Log, ledger.History), query.After ?? 0);
        return Report
            .Of(
                Rows(
                    "levels",
                    LiveRows.Columns,
                    history.Ticks(day, after).Concat(history.Closes(day, after)).Where(level => choice.Has(level.Index)),
                    new LiveRows().Of
                )
            )
            .Warning(
                ledger.Facts.Intraday.Has(day)
                    ? null
                    : $"No intraday level is published{(query.Date is null ? "" : " for that day")}; 'live --trades' and 'serve' publish them."
            );
    }
}

/// <summary>Intraday levels as rows. It serves one thread.</summary>
public sealed class LiveRows
{
    private (LocalDateTime At, string Text)? last;

    public static IReadOnlyList<Column> Columns { get; } = ["time", "index", "level", "status", "net", "gross", "event"];

    public object?[] Of(LiveLevel level)
    {
        var at = level.Date.At(level.Time);
        last = last?.At == at ? last : (at, Amsterdam.Iso(at));
        return [last!.Value.Text, level.Index, level.Level, level.Status.Word(), level.Net, level.Gross, level.Position];
    }
}
