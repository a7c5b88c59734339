namespace EventLedger.Application;

/// <summary>What one action does to each index, in words and tables.</summary>
internal static class ActionEffects
{
    public static Outcome<Report> Report(Intake intake, CorporateAction entered)
    {
        if (Corrections.Settle(intake).Refused(out var refusal, out var corrections))
            return refusal;
        var (ledger, action) = (intake.Ledger, intake.Facts.Actions.Find(entered.Id)?.Fact);
        var trial = action is { Pending: not true } ? ActionTrial.Of(ledger, action) : new([], []);
        var traces = trial.Traces;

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
                .. action is null ? [] : Sentences(trial, action, intake.LastClosed),
            ],
            Tables = Tables(traces, entered.Id, Linked(ledger.Facts, entered, traces)),
            Warnings =
            [
                .. intake.Warnings,
                .. trial.Failures.Select(failure => failure.Why.ToString()),
                .. Doubts.About(intake),
                .. ClosedExDate(ledger.Facts, entered, traces),
            ],
        };
        return report.And(corrections);
    }

    private static IEnumerable<string> Sentences(ActionTrial trial, CorporateAction action, LocalDate? lastClosed)
    {
        var traces = trial.Traces;
        if (action.IsPending())
        {
            var waits =
                action.ExDate <= lastClosed
                    ? "Where its ex-date is closed already, later closes go on without it"
                    : $"No index that holds {action.Instrument} closes {action.ExDate.Iso()}";
            yield return $"Its terms are pending, so it has no effect yet. {waits}. Give the terms with 'action amend {action.Id}' and --pending no.";
            yield break;
        }
        if (trial.Failures.Count > 0)
            yield return $"Its effect on {FactText.Few(trial.Failures.Select(failure => failure.Family).Distinct())} could not be calculated; the warning says why.";
        else if (traces.Count == 0)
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

    /// <summary>The action and the exits whose prices hang together with its own, through the bidders that they name.</summary>
    private static HashSet<string?> Linked(Facts facts, CorporateAction action, List<IndexTrace> traces)
    {
        var exits = traces
            .SelectMany(trace => trace.Exits)
            .Select(exit => facts.Actions.Find(exit.Cause.Action!)!.Fact)
            .Where(one => one.IsExit());
        var companies = action.IsExit() ? Rehearsal.Linked([action, .. exits], action.Instrument) : [];
        return [action.Id, .. exits.Where(exit => companies.Contains(exit.Instrument)).Select(exit => exit.Id)];
    }

    private static Table[] Tables(List<IndexTrace> traces, string id, HashSet<string?> linked) =>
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
                ["index", Places("last_price", 4), Places("exit_price", 4), Places("points", 4), "why", "instrument"],
                traces.SelectMany(trace =>
                    trace.Exits.Where(one => linked.Contains(one.Cause.Action)).Select(exit => (trace.Index, exit))
                ),
                one =>
                    [
                        one.Index,
                        one.exit.LastPrice,
                        one.exit.Price,
                        one.exit.Points,
                        one.exit.Cause.Working,
                        one.exit.Cause.Instrument,
                    ],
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
