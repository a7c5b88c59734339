namespace EventLedger.Application;

/// <summary>Closes the families side by side, so that each day's closes are read once. One that stops holds up no other.</summary>
internal sealed class CloseRun(Ledger ledger, List<FamilyCloser> families, CloseGate gate)
{
    private readonly Dictionary<string, (int Days, ClosedDay Last)> closed = [];
    private readonly DueChanges unapproved = new(ledger);
    private readonly List<Problem> stops = [];
    private readonly List<string> neverOpened = [];

    public Report Through(LocalDate through)
    {
        var running = families.ToList();
        while (running.Min(family => family.Next) is { } day && day <= through)
        {
            if (day.Day == 1 || closed.Count == 0)
                ledger.Connection.Progress?.Invoke($"Closing {day.Iso()}");
            foreach (var family in running.FindAll(family => family.Next == day))
            {
                if ((unapproved.Before(family.State, day) ?? family.CloseNext()).Refused(out var refusal, out var result))
                {
                    stops.AddRange(refusal.Problems);
                    running.Remove(family);
                    continue;
                }
                closed[family.State.Family] = (closed.GetValueOrDefault(family.State.Family).Days + 1, result);
            }
            neverOpened.AddRange(new DayRanges(ledger).Record(day, closed));
        }
        return Result(running);
    }

    private Report Result(List<FamilyCloser> running)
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
        var nothing = facts.Indices.Families.Any()
            ? "There is nothing to publish."
            : "No index is launched, so there is nothing to publish. Import a launch.csv.";
        return new()
        {
            Summary = [.. said.DefaultIfEmpty(stops.Count > 0 ? "No day was closed." : nothing), .. approved],
            Tables = [Rows("levels", LevelRows.Columns, levels, one => LevelRows.Of(facts, one.Day, one.Level, precise: false))],
            Warnings = [.. gate.Warnings, .. neverOpened, .. Attention.AfterClose(facts, running.Select(family => family.State))],
            Problems = stops,
            Verdict = stops.Count > 0 ? Verdict.StoppedShort : Verdict.Done,
        };
    }
}
