namespace EventLedger.Application;

/// <summary>One day's intraday levels as they were published, and the closing levels once there are any.</summary>
/// <param name="Indices">Empty for all.</param>
/// <param name="Date">By default the latest day that has any.</param>
/// <param name="After">Only those published after this position, of whatever day unless one is given.</param>
public sealed record ListIntraday(IReadOnlyList<string> Indices, LocalDate? Date = null, long? After = null) : Query;

internal sealed class ListIntradayHandler(Connection connection) : QueryHandler<ListIntraday>(connection)
{
    private const int MostDays = 3;

    protected override Outcome<Report> Answer(ListIntraday query, Ledger ledger)
    {
        if (ledger.Facts.Choose(query.Indices).Refused(out var refusal, out var choice))
            return refusal;
        if (query.After > ledger.Log.Position)
            return new Problem(
                "The log has no such position",
                $"Give one up to {ledger.Log.Position.Plain()}",
                "after",
                query.After.Value.Plain()
            );
        var (starts, after) = (ledger.Facts.Intraday.Starts, query.After ?? ledger.Log.Position);
        List<LocalDate> days = query.Date is { } date
            ? [date]
            : [.. starts.Skip(starts.Count(start => start.Position <= after) - 1).Select(start => start.Day).Distinct()];
        if (days.Count > MostDays)
            return new Problem(
                $"More than {MostDays.Plain()} days of ticks have followed it",
                "Ask for each day by its date",
                "after",
                after.Plain()
            );
        var history = new IntradayHistory(ledger.Log, ledger.History);
        var levels = days.SelectMany(day => history.Ticks(day, query.After ?? 0).Concat(history.Closes(day, query.After ?? 0)))
            .Where(level => choice.Has(level.Index));
        return Report
            .Of(Rows("levels", LiveRows.Columns, levels.OrderBy(level => level.Position), new LiveRows().Of))
            .Warning(
                days.Exists(ledger.Facts.Intraday.Has)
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
