namespace EventLedger.Application;

/// <summary>What one action does to each index: as rehearsed if its day is still open, and as corrected if not.</summary>
internal static class ActionEffects
{
    public static Outcome<Report> Report(Intake intake, CorporateAction entered)
    {
        if (Corrections.Settle(intake).Refused(out var refusal, out var corrections))
            return refusal;
        var (ledger, warnings, traces) = (intake.Ledger, intake.Warnings, new List<IndexTrace>());
        var action = ledger.Facts.Actions.Find(entered.Id)?.Fact;
        foreach (var family in action is null ? [] : ledger.Facts.ClosedFamilies.ToList())
        {
            if (Traces(ledger, family, action!).Refused(out var stop, out var found))
                warnings.AddRange(stop.Problems.Select(problem => problem.ToString()));
            else
                traces.AddRange(found.Where(trace => trace.Mentions(entered.Id)));
        }
        var said = intake.Count(FactKind.Action) switch
        {
            { New: > 0 } => "New",
            { Changed: > 0 } => "Now",
            _ => "Already recorded",
        };
        var report = new Report
        {
            Summary =
            [
                $"{said}: {FactText.Of(action ?? entered)}.",
                .. action is null ? [] : Sentences(traces, action, intake.LastClosed),
            ],
            Tables = Tables(traces, entered.Id),
            Warnings = [.. warnings, .. Doubts.About(intake), .. ClosedExDate(ledger.Facts, entered, traces)],
        };
        return report.And(corrections);
    }

    private static Outcome<IReadOnlyList<IndexTrace>> Traces(Ledger ledger, FamilyRecord family, CorporateAction action)
    {
        var catchUp = ledger.Facts.Actions.Ruling(action.Id)?.Fact.CatchUps.FirstOrDefault(one => one.Family == family.Family);
        var day = ledger.Facts.CalendarOf(family.Family).OnOrAfter(catchUp?.Date ?? action.ExDate);
        if (day > family.LastClosed)
            return ledger.History.Carried(family.Family).Then(state => Rehearsal.Of(ledger.Facts, state, action));
        return ledger
            .History.Corrected(family.Family, day, day, new())
            .All()
            .Then<IReadOnlyList<IndexTrace>>(days => days.SelectMany(one => one.Traces).ToList());
    }

    private static IEnumerable<string> Sentences(List<IndexTrace> traces, CorporateAction action, LocalDate? lastClosed)
    {
        if (traces.Count == 0)
        {
            yield return lastClosed is null ? "No day is closed yet, so there is no index to try it on."
            : action.Type is ActionType.Suspension or ActionType.Resumption ? "It moves no divisor."
            : $"It touches no index as they stood on {lastClosed.Value.Iso()}.";
            yield break;
        }
        var workings = traces.SelectMany(trace =>
            trace.Adjustments.Where(one => one.Cause.Action == action.Id).Select(one => (trace.Index, one.Cause))
        );
        foreach (var same in workings.GroupBy(one => (one.Cause.Working, one.Cause.Clause)))
            yield return $"{string.Join(", ", same.Select(one => one.Index).Distinct())}: {same.Key.Working} ({same.Key.Clause}).";
        if (traces.Exists(trace => !(trace.Day <= lastClosed)))
            yield return "The figures are at the last close's prices; those of the cum-day will decide.";
    }

    private static IEnumerable<string> ClosedExDate(Facts facts, CorporateAction action, List<IndexTrace> traces) =>
        traces
            .Select(trace => facts.Rules.Calendar(facts.Indices[trace.Index].Calendar))
            .Where(calendar => !calendar.IsOpen(action.ExDate))
            .Select(calendar =>
                $"{action.ExDate.Iso()} is no trading day of the calendar {calendar.Name}, so the action takes effect on {calendar.Next(action.ExDate).Iso()}."
            )
            .Distinct();

    private static Table[] Tables(List<IndexTrace> traces, string id) =>
        [
            Rows(
                "effects",
                [
                    "index",
                    "instrument",
                    Places("price_before", 4),
                    Places("price_after", 4),
                    Places("shares_before", 2),
                    Places("shares_after", 2),
                    Places("divisor_before", 6),
                    Places("divisor_after", 6),
                ],
                traces.SelectMany(trace =>
                    trace
                        .Adjustments.Where(one => one.Cause.Action == id)
                        .SelectMany(change => change.Lines.Select(line => (trace.Index, change, line)))
                ),
                one =>
                    [
                        one.Index,
                        one.line.Instrument,
                        one.line.Before?.Price,
                        one.line.After?.Price,
                        one.line.Before?.Shares,
                        one.line.After?.Shares,
                        one.change.DivisorBefore,
                        one.change.DivisorAfter,
                    ],
                "Effect on each index"
            ),
            Rows(
                "exit_prices",
                ["index", Places("last_price", 4), Places("exit_price", 4), Places("points", 4), "why"],
                traces.SelectMany(trace => trace.Exits.Where(one => one.Cause.Action == id).Select(exit => (trace.Index, exit))),
                one => [one.Index, one.exit.LastPrice, one.exit.Price, one.exit.Points, one.exit.Cause.Working],
                "What the index bears"
            ),
            Rows(
                "dividend_points",
                ["index", Places("amount", 4), Places("index_shares", 2), Places("gross_points", 4), Places("net_points", 4)],
                traces.SelectMany(trace =>
                    trace.Dividends.Where(one => one.Cause.Action == id).Select(paid => (trace.Index, paid))
                ),
                one => [one.Index, one.paid.Amount, one.paid.IndexShares, one.paid.GrossPoints, one.paid.NetPoints],
                "Dividend points; the price and the divisor are not adjusted"
            ),
        ];
}
