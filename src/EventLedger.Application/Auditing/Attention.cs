namespace EventLedger.Application;

internal sealed record Matter(LocalDate Date, string Kind, string Subject, string Text, bool Overdue = false);

/// <summary>What an operator has to do or to decide, as of each family's last close.</summary>
internal static class Attention
{
    private const int DaysAhead = 5;

    public static Outcome<List<Matter>> All(Ledger ledger)
    {
        var (facts, matters) = (ledger.Facts, new List<Matter>());
        foreach (var family in facts.Indices.Families)
        {
            if (
                ledger.History.Carried(family).Refused(out var refusal, out var state)
                || Restatement.Pending(ledger.History, family).Refused(out refusal, out var pending)
            )
                return refusal;
            matters.AddRange([
                .. Unclosed(facts, state),
                .. MissingCloses.Of(facts, state),
                .. Suspended(facts, state),
                .. GoingEx(facts, state),
                .. NextReview(facts, state),
            ]);
            if (pending is [var first, ..])
                matters.Add(
                    new(
                        first.Day,
                        "correction",
                        family,
                        $"Late facts change {DifferenceTables.Count(pending)}; use 'restate', or for a late action 'action decide'"
                    )
                );
        }
        matters.AddRange(
            new ProposalBook(ledger)
                .Waiting()
                .Select(one => new Matter(
                    one.Proposal.Terms.ExDate
                        ?? facts.ClosedFamilies.Max(family => family.LastClosed)
                        ?? ledger.Log.Envelope(one.Proposal.Thread.Messages[0].Position).RecordedAt.InUtc().Date,
                    "proposal",
                    one.Proposal.Instrument,
                    $"{one.Proposal.Id}, a {one.Proposal.TypeInWords}, is {one.Standing.Status.Word()}. {one.Standing.Next}"
                ))
        );
        matters.AddRange(
            PendingChange
                .All(ledger.Log)
                .Select(one => new Matter(
                    one.Change.From ?? one.Envelope.RecordedAt.InUtc().Date,
                    "approval",
                    $"change {one.Position.Plain()}",
                    $"{one.Envelope.Actor} waits for a second person: {one.Change.Summary}"
                ))
        );
        return matters.Distinct().OrderByDescending(matter => matter.Overdue).ThenBy(matter => matter.Date).ToList();
    }

    /// <summary>What a close should say even though it did not stop.</summary>
    public static IEnumerable<string> AfterClose(Facts facts, IEnumerable<FamilyState> states) =>
        states
            .SelectMany(state => Suspended(facts, state).Concat(NotStarted(facts, state)))
            .Where(matter => matter.Overdue)
            .Select(matter => $"{matter.Subject}: {matter.Text}.")
            .Distinct();

    private static IEnumerable<Matter> Unclosed(Facts facts, FamilyState state)
    {
        if (FamilyDay.Next(facts, state) is { } next && facts.Closes.LastDay is { } last && next <= last)
            yield return new(
                next,
                "close",
                state.Family,
                $"Closes are recorded through {last.Iso()}, and this day is not closed; use 'close'"
            );
        foreach (var matter in NotStarted(facts, state))
            yield return matter;
    }

    private static IEnumerable<Matter> NotStarted(Facts facts, FamilyState state) =>
        facts
            .Indices.Launched(state.Family)
            .Select(index => facts.Indices.LaunchOf(index.Code)!.Fact)
            .Where(launch => launch.Date <= state.Day && state.Find(launch.Index) is null)
            .Select(launch => new Matter(
                launch.Date,
                "launch",
                launch.Index,
                $"Its launch came after that day was closed; it starts with 'restate {launch.Index} --from {launch.Date.Iso()}'",
                Overdue: true
            ));

    private static IEnumerable<Matter> Suspended(Facts facts, FamilyState state) =>
        Suspensions
            .In(facts, state)
            .Select(one => new Matter(
                one.DecideBy,
                "suspension",
                one.Instrument,
                $"Suspended since {one.Since.Iso()}; a decision is {(one.IsOverdue ? "overdue" : "due by this day")}: 'action removal', 'action resumption' or 'action reassess'",
                one.IsOverdue
            ));

    private static IEnumerable<Matter> GoingEx(Facts facts, FamilyState state) =>
        state.Day is not { } last
            ? []
            : facts
                .Actions.Due(state.Family, last, facts.CalendarOf(state.Family).Shift(last, DaysAhead))
                .All.Select(due => due.Fact)
                .Where(action => state.Indices.Any(index => index.Portfolio.Find(facts.Listings[action.Instrument]) is not null))
                .Select(action => new Matter(action.ExDate, "action", action.Instrument, $"Goes ex: {FactText.Of(action)}"));

    private static IEnumerable<Matter> NextReview(Facts facts, FamilyState state)
    {
        if (
            state.Day is not { } last
            || ReviewSchedule
                .From(facts, state.Family, last)
                .FirstOrDefault(review => ReviewSchedule.IsNeeded(facts, state.Family, review))
                is not { } next
        )
            yield break;
        var (name, why) = (
            $"The {(next.Annual ? "annual" : "quarterly")} review of {next.Month.Iso()}",
            ReviewApproval.WhyNotApproved(facts, state.Family, next)
        );
        yield return last < next.CutOff ? new(next.CutOff, "review", state.Family, $"{name} has its cut-off on this day")
        : why is null ? new(next.Effective, "review", state.Family, $"{name} is approved, and takes effect after this close")
        : new(
            next.Announcement,
            "review",
            state.Family,
            $"{name} is to be announced on this day, and {why}; use 'review propose {state.Family}'",
            last >= next.Announcement
        );
    }
}
