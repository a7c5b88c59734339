namespace EventLedger.Application;

/// <summary>Closes the families side by side, so that each day's closes are read once. One that stops holds up no other.</summary>
/// <param name="states">Of the chosen families that have a day to close.</param>
internal sealed class CloseRun(Ledger ledger, Close command, IndexChoice choice, List<FamilyState> states)
{
    private readonly CloseGate gate = new(ledger, command.AcceptDoubts ? command.Reason : null);
    private readonly Dictionary<string, (int Days, ClosedDay Last)> closed = [];
    private readonly Dictionary<string, LocalDate?> closedBefore = states.ToDictionary(state => state.Family, state => state.Day);
    private readonly DueChanges unapproved = new(ledger);
    private readonly List<Problem> stops = [];
    private readonly List<string> neverOpened = [];

    public Report Through(LocalDate through)
    {
        var families = states.ConvertAll(state => new FamilyCloser(ledger, state, command.ApproveReviews)
        {
            Check = gate.Check,
            Reason = command.Reason,
        });
        var (running, today, ranges) = (families.ToList(), ledger.Today, new DayRanges(ledger));
        while (running.Min(family => family.Next) is { } day && day <= through)
        {
            if (day > today)
            {
                stops.Add(TimeInvariants.NotBegun(day, today, field: null, "Check --through, or leave it out"));
                break;
            }
            if (day.Day == 1 || closed.Count == 0)
                ledger.Connection.Progress?.Invoke($"Closing {day.Iso()}");
            foreach (var family in running.FindAll(family => family.Next == day))
            {
                ranges.RecordPreOpeningCloses(family.State, day);
                var stop = unapproved.Before(family.State, day)
                    ?? gate.AcceptOutage(family.State, day, LocalDate.Min(through, today));
                if ((stop ?? family.CloseNext()).Refused(out var refusal, out var result))
                {
                    stops.AddRange(refusal.Problems);
                    running.Remove(family);
                    continue;
                }
                closed[family.State.Family] = (closed.GetValueOrDefault(family.State.Family).Days + 1, result);
            }
            neverOpened.AddRange(ranges.Record(day, closed));
        }
        return Result(families, running);
    }

    private Report Result(List<FamilyCloser> families, List<FamilyCloser> running)
    {
        var facts = ledger.Facts;
        var levels = closed
            .Values.SelectMany(family => family.Last.Levels.Select(level => (family.Last.Day, Level: level)))
            .OrderBy(one => one.Level.Index, StringComparer.Ordinal);
        var said = closed
            .OrderBy(family => family.Key, StringComparer.Ordinal)
            .Select(family =>
                $"{family.Key}: closed {Words.Counted(family.Value.Days, "day")}, through {family.Value.Last.Day.Iso()}."
            );
        var approved = families
            .Where(family => family.Approved.Count > 0)
            .Select(family =>
                $"{family.State.Family}: approved the rule book's own proposal for {FactText.Few(family.Approved.Select(review => review.Dates.Month.Iso()))}."
            );
        var ended = facts
            .Indices.Cessations.Where(end =>
                choice.Codes.Contains(end.Index)
                || closedBefore.TryGetValue(facts.Indices[end.Index].Family, out var before) && !(before >= end.After)
            )
            .Where(end =>
                facts.CalendarOf(facts.Indices[end.Index].Family).OnOrBefore(end.After)
                <= facts.Family(facts.Indices[end.Index].Family).LastClosed
            )
            .Select(end => $"{end.Index} has ended, after the close of {end.After.Iso()}.");
        var nothing = facts.Indices.Families.Any()
            ? "There is nothing to publish."
            : "No index is launched, so there is nothing to publish. Import a launch.csv.";
        return new()
        {
            Summary = [.. said.DefaultIfEmpty(stops.Count > 0 ? "No day was closed." : nothing), .. approved, .. ended],
            Tables = [Rows("levels", LevelRows.Columns, levels, one => LevelRows.Of(facts, one.Day, one.Level, precise: false))],
            Warnings =
            [
                .. gate
                    .Warnings.Concat(neverOpened)
                    .Concat(Attention.AfterClose(facts, running.Select(family => family.State)))
                    .Distinct(),
            ],
            Problems = stops,
            Verdict = stops.Count > 0 ? Verdict.StoppedShort : Verdict.Done,
        };
    }
}
