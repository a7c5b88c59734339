using static EventLedger.Application.Html;

namespace EventLedger.Application;

/// <summary>The intraday levels in a pack: their events, their table and their part of the report.</summary>
internal sealed class IntradaySheet(Ledger ledger, PackScope scope)
{
    private readonly IntradayHistory history = new(ledger.Log, ledger.History);

    public IEnumerable<long> Positions => Days.SelectMany(day => ledger.Facts.Intraday.Tape(ledger.Log, day));

    public PackSheet Levels =>
        field ??= new(
            "results/intraday.csv",
            ["date", "time", "index", "position", "status", "level", "net", "gross"],
            [
                .. Days.SelectMany(day => history.Ticks(day))
                    .Where(level => scope.Covers(level.Index))
                    .Select(
                        object?[] (level) =>
                            [
                                level.Date,
                                level.Time.Iso(),
                                level.Index,
                                level.Position,
                                level.Status.Word(),
                                level.Level,
                                level.Net,
                                level.Gross,
                            ]
                    ),
            ]
        );

    private IEnumerable<LocalDate> Days =>
        ledger
            .Facts.Intraday.Starts.Select(start => start.Day)
            .Where(day => scope.Intraday && scope.Includes(day))
            .Distinct()
            .Order();

    /// <summary>The first tick that does not replay, if any.</summary>
    public Problem? Difference() => Days.Select(history.Replay).OfType<Problem>().FirstOrDefault();

    public Html Section()
    {
        Html Shown(SheetRow? row) =>
            row is null ? None : Join(Cite(row, "level", scope.Index.Decimals), Aside(Cite(row, "time")));
        var days = Levels
            .Rows.Where(row => (string?)row["index"] == scope.Index.Code)
            .GroupBy(row => row["date"])
            .Select(
                object?[] (day) =>
                {
                    var official = day.Where(row => row["status"] is "opening" or "live").ToList();
                    return
                    [
                        Cite(day.First(), "date"),
                        day.Count(),
                        day.Count(row => row["status"] is "indicative"),
                        Shown(official.FirstOrDefault()),
                        Shown(official.MaxBy(row => row["level"])),
                        Shown(official.MinBy(row => row["level"])),
                        Shown(day.Last()),
                    ];
                }
            );
        return Join(
            Paragraph(
                $"{File(Levels.File)} has every level that was published before the close, and the events hold the prices behind each. Times are Amsterdam's. The highest and lowest leave out pre-opening and indicative levels. The operator's decisions, with their reasons, are among the <a href=\"#judgements\">judgements</a>."
            ),
            Table(
                "Date|#Levels|#Indicative|#Opening|#Highest|#Lowest|#Last before the close",
                days,
                "None was published in this period."
            )
        );
    }
}
