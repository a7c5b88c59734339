namespace EventLedger.Application;

/// <summary>An instrument's shares, free float and capping factor in each index over time, and the notices about it.</summary>
public sealed record ShowHistory(string Instrument, string? Index = null) : PeriodQuery;

internal sealed class ShowHistoryHandler(Connection connection) : QueryHandler<ShowHistory>(connection)
{
    protected override Outcome<Report> Answer(ShowHistory query, Ledger ledger)
    {
        var facts = ledger.Facts;
        if (
            facts.Instrument(query.Instrument).Refused(out var refusal, out var listing)
            || facts.Choose(query.Index is null ? [] : [query.Index]).Refused(out refusal, out var choice)
        )
            return refusal;
        var changes = new List<(IndexTrace Trace, Cause Cause, LineChange Line)>();
        foreach (var family in choice.Families.Where(family => MayHold(facts, family, listing)))
        {
            ledger.Connection.Progress?.Invoke($"Replaying {family}");
            foreach (
                var day in ledger.History.Days(family, query.Figures, query.First, query.Last, new(choice.Codes.FirstOrDefault()))
            )
            {
                if (day.Refused(out refusal, out var closed))
                    return refusal;
                changes.AddRange(
                    from trace in closed.PublishedTraces
                    from change in trace.Adjustments
                    from line in change.Lines
                    where line.Instrument == listing.Id && Holding(line.Before) != Holding(line.After)
                    select (trace, change.Cause, line)
                );
            }
        }
        return new Report
        {
            Summary =
            [
                $"{listing.Latest.Name} ({listing.Id}), on {listing.Latest.Market} in {listing.Latest.Currency}.",
                .. changes.Count == 0 ? ["No index took it in, changed it or let it go in that period."] : Array.Empty<string>(),
            ],
            Tables =
            [
                Rows(
                    "history",
                    [
                        "date",
                        "index",
                        "change",
                        Places("shares", 0),
                        Places("free_float", 2),
                        Places("capping", 6),
                        "cause",
                        "action",
                        "event",
                    ],
                    changes.OrderBy(one => one.Trace.Day).ThenBy(one => one.Trace.Index, StringComparer.Ordinal),
                    one =>
                    {
                        var (before, after) = one.Line;
                        var change =
                            before is null ? "enters"
                            : after is null ? "leaves"
                            : "changes";
                        return
                        [
                            one.Trace.Day,
                            one.Trace.Index,
                            change,
                            after?.Shares,
                            after?.FreeFloat,
                            after?.Capping,
                            one.Cause.Kind,
                            one.Cause.Action,
                            one.Cause.Position,
                        ];
                    },
                    "In the indices, from the first day on which each change holds"
                ),
                Notices(facts, listing, query),
            ],
        };
    }

    private static (decimal, decimal, decimal)? Holding(LineFigures? line) =>
        line is null ? null : (line.Shares, line.FreeFloat, line.Capping);

    /// <summary>Spares the replay of the All-Share families of other markets.</summary>
    internal static bool MayHold(Facts facts, string family, Listing listing) =>
        listing.SpunOffBy.Count > 0
        || facts.Family(family).LateFacts.Count > 0
        || facts
            .Indices.Launched(family)
            .Any(index => index.Kind != IndexKind.AllShare || listing.Profiles.Values.Any(row => index.Covers(row.Market)));

    internal static Table Notices(Facts facts, Listing listing, ShowHistory query)
    {
        IFact[] notices =
        [
            .. listing.Profiles.Values.Where(row => row.Date is not null),
            .. listing.ShareCounts.Values,
            .. listing.FreeFloats.Values,
            .. listing.Registers.Values,
        ];
        return Rows(
            "notices",
            ["date", "kind", "listed_shares", "free_float", "event"],
            notices
                .Where(notice => notice.FirstDay() >= query.First && notice.FirstDay() <= query.Last)
                .OrderBy(notice => notice.FirstDay()),
            notice =>
                [
                    notice.FirstDay(),
                    notice.Key().Kind.Word(),
                    (notice as ShareCount)?.Shares,
                    (notice as FreeFloatNotice)?.FreeFloat,
                    facts.Find(notice.Key())!.Position,
                ],
            "Notices, as recorded"
        );
    }
}
