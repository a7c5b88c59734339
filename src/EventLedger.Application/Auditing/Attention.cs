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
            if (ledger.History.Carried(family).Refused(out var refusal, out var state))
                return refusal;
            matters.AddRange([
                .. TooEarly(state, ledger.Today),
                .. Differences.Of(ledger.History, family),
                .. Ending(facts, state),
            ]);
            if (FamilyDay.Next(facts, state) is not { } next)
                continue;
            matters.AddRange([
                .. Unclosed(facts, state, next, ledger.Today),
                .. MissingCloses.Of(facts, state),
                .. Suspended(facts, state),
                .. DoubtfulLines(facts, state),
                .. GoingEx(facts, state),
                .. NextReview(facts, state),
                .. OutdatedReview
                    .Current(ledger.History, family)
                    .Select(review => new Matter(
                        review.Dates.Effective,
                        "review",
                        family,
                        review.Text,
                        Overdue: !review.HasTakenEffect
                    )),
            ]);
        }
        matters.AddRange(PendingTerms(facts));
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
        return matters
            .Distinct()
            .OrderByDescending(matter => matter.Overdue)
            .ThenBy(matter => matter.Kind == Differences.ByCalculation)
            .ThenBy(matter => matter.Date)
            .ToList();
    }

    /// <summary>What a close should say even though it did not stop.</summary>
    public static IEnumerable<string> AfterClose(Facts facts, IEnumerable<FamilyState> states) =>
        states
            .SelectMany(state =>
                Suspended(facts, state)
                    .Concat(NotStarted(facts, state))
                    .Where(matter => matter.Overdue)
                    .Select(matter => $"{matter.Subject}: {matter.Text}.")
                    .Concat(
                        state.Day is { } day ? MemberChecks.Unqualified(facts, state, day).Select(doubt => doubt.Text + ".") : []
                    )
            )
            .Distinct();

    /// <summary>Only an earlier release could publish such days.</summary>
    private static IEnumerable<Matter> TooEarly(FamilyState state, LocalDate today) =>
        state.Day > today
            ?
            [
                new(
                    state.Day.Value,
                    "retraction",
                    state.Family,
                    $"It is closed through a day that has not come; use 'retract {state.Family} --from {today.PlusDays(1).Iso()}', or from the first day that was wrong",
                    Overdue: true
                ),
            ]
            : [];

    private static IEnumerable<Matter> Ending(Facts facts, FamilyState state) =>
        facts
            .Indices.Cessations.Where(end =>
                facts.Indices[end.Index].Family == state.Family
                && !(state.Day >= facts.CalendarOf(state.Family).OnOrBefore(end.After))
            )
            .Select(end => new Matter(end.After, "cessation", end.Index, "It ends after the close of this day"));

    private static IEnumerable<Matter> DoubtfulLines(Facts facts, FamilyState state) =>
        state.Day is not { } day
            ? []
            : ZeroPrices
                .Lines(state)
                .Concat(MemberChecks.Unqualified(facts, state, FamilyDay.Next(facts, state)!.Value))
                .Select(doubt => new Matter(day, "line", doubt.Subject, doubt.Text));

    private static IEnumerable<Matter> PendingTerms(Facts facts) =>
        facts.Actions.Pending.Select(action => new Matter(
            action.ExDate,
            "action",
            action.Instrument,
            $"The terms of the {action.Type.Word()} {action.Id} are pending, and an index that holds the line and has yet to close this day waits for them; use 'action amend {action.Id}' with --pending no{(facts.ClosedFamilies.Any(family => family.LastClosed >= action.ExDate) ? ", and --late where the day is closed already" : "")}",
            facts.ClosedFamilies.Any(family => FamilyDay.Next(facts, family) >= action.ExDate)
        ));

    private static IEnumerable<Matter> Unclosed(Facts facts, FamilyState state, LocalDate next, LocalDate today)
    {
        if (facts.Closes.LastDayBy(today) is { } last && next <= last)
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
            .Where(launch =>
                launch.Date <= state.Day && state.Find(launch.Index) is null && facts.Indices.EndOf(launch.Index) is null
            )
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
                .Where(action => state.Holds(facts.Listings[action.Instrument]))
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
