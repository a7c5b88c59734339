namespace EventLedger.Application;

/// <summary>Sets each sender's messages beside the ledger's instruments and actions, and beside the other senders'.</summary>
internal sealed class ProposalBook
{
    /// <summary>Ex-dates this near are taken for one event. Even monthly dividends lie further apart.</summary>
    private const int DaysApart = 14;

    private readonly Facts facts;
    private readonly Inbox inbox;
    private readonly Dictionary<MessageThread, MessageThread> exercises = [];
    private readonly ILookup<string, Proposal> byInstrument;

    public ProposalBook(Ledger ledger, Inbox? received = null)
    {
        (facts, inbox) = (ledger.Facts, received ?? new(ledger.Log));
        var byCode = inbox.Threads.ToLookup(thread => (thread.Notified.Sender, thread.Notified.Code));
        foreach (var thread in inbox.Threads.Where(thread => thread.Notified.Code == "RHDI"))
        {
            if (
                byCode[(thread.Notified.Sender, "EXRI")].LastOrDefault(other => Exercises(other.Notified, thread.Notified)) is
                { } exercise
            )
                exercises[thread] = exercise;
        }
        All = [.. inbox.Threads.Select(thread => At(thread, long.MaxValue))];
        byInstrument = All.ToLookup(proposal => proposal.Instrument);
    }

    public IReadOnlyList<Proposal> All { get; }

    public InstrumentNames Names => field ??= new(facts);

    public Outcome<Proposal> Find(string id) =>
        inbox.Find(id) is { } thread
            ? At(thread, long.MaxValue)
            : new Problem("There is no such proposal", "'proposal list --all' shows the ids", "id", id);

    /// <summary>Its own messages, and those about the exercise of its rights.</summary>
    public IEnumerable<MessageThread> ThreadsOf(Proposal proposal) =>
        new[] { proposal.Thread, exercises.GetValueOrDefault(proposal.Thread) }.OfType<MessageThread>();

    public ProposalDecided Decision(Proposal proposal, string? action) =>
        new(proposal.Id, ThreadsOf(proposal).Max(thread => thread.Messages[^1].Position), action);

    /// <summary>The terms as they were at a position.</summary>
    public Proposal At(MessageThread thread, long position)
    {
        var message = thread.Latest(position, withCancellations: false);
        var terms = message.Terms;
        if (
            exercises.GetValueOrDefault(thread) is { } second
            && second.Messages[0].Position <= position
            && second.Latest(position, withCancellations: true).Terms is { Exercise: not null } more
        )
            terms = terms with
            {
                Exercise = more.Exercise,
                Price = more.Price ?? terms.Price,
                Currency = more.Currency ?? terms.Currency,
            };
        var confirmedAs = thread.Decisions.FindLast(decision => decision.Fact.Action is not null)?.Fact.Action;
        return new(
            thread,
            terms,
            ProposedTerms.Of(message.Security, terms, Names),
            confirmedAs is null ? null : facts.Actions.Find(confirmedAs)?.Fact
        );
    }

    /// <summary>Other senders' proposals that seem to be about the same event.</summary>
    public List<Proposal> Others(Proposal proposal) =>
        [
            .. byInstrument[proposal.Instrument]
                .Where(other => other.Thread.Notified.Sender != proposal.Thread.Notified.Sender && IsSameEvent(proposal, other)),
        ];

    /// <summary>The others that differ and are not rejected. A sender that also has one that agrees is speaking of two events.</summary>
    public List<Proposal> Rivals(Proposal proposal) =>
        [
            .. Others(proposal)
                .Where(other => StandingDecision(other) is not { Action: null })
                .GroupBy(other => other.Thread.Notified.Sender)
                .Where(sender => sender.All(other => Disagreements(proposal, other).Count > 0))
                .SelectMany(sender => sender),
        ];

    public static List<string> Disagreements(Proposal a, Proposal b) =>
        a.Thread.IsCancelled != b.Thread.IsCancelled ? ["whether it is cancelled"] : ProposedTerms.Conflicts(a.Fields, b.Fields);

    /// <summary>Recorded actions that may be the same event.</summary>
    public List<CorporateAction> Alike(string instrument, IEnumerable<ActionType> types, LocalDate? exDate) =>
        [
            .. facts
                .Listings.Find(instrument)
                ?.Actions.Where(action =>
                    IsNear(action.ExDate, exDate) && types.Any(type => ProposedTerms.AreAlike(type, action.Type))
                )
                ?? [],
        ];

    /// <summary>Whether the action has every term that the fields give. The day of the announcement does not count.</summary>
    public bool Has(CorporateAction action, IReadOnlyDictionary<string, string> fields)
    {
        var recorded = new Dictionary<string, string>(FactEntry.Fields(action));
        recorded.TryAdd("currency", facts.Listings[action.Instrument].On(action.ExDate).Currency.ToString());
        return fields.Keys.All(name => name is "id" or "announced" || recorded.ContainsKey(name))
            && ProposedTerms.Conflicts(fields, recorded).Count == 0;
    }

    public IEnumerable<(Proposal Proposal, Standing Standing)> Waiting() =>
        All.Select(proposal => (proposal, Standing: StandingOf(proposal))).Where(one => one.Standing.Waits);

    public Standing StandingOf(Proposal proposal) => Decided(proposal) ?? Undecided(proposal);

    /// <summary>The last decision, unless the sender has since changed or cancelled the terms, or its action is withdrawn.</summary>
    public ProposalDecided? StandingDecision(Proposal proposal) =>
        proposal.Thread.Decisions.LastOrDefault() is { Fact: { Seen: var position } decision }
        && (decision.Action is null || proposal.Action is not null)
        && proposal.Thread.IsCancelled
            == (proposal.Thread.Latest(position, withCancellations: true).Function == MessageFunction.Cancellation)
        && ChangesSince(proposal, position).Count == 0
            ? decision
            : null;

    private List<string> ChangesSince(Proposal proposal, long position) =>
        ProposedTerms.Changes(At(proposal.Thread, position).Fields, proposal.Fields);

    private Standing? Decided(Proposal proposal)
    {
        var (thread, id) = (proposal.Thread, proposal.Id);
        if (StandingDecision(proposal) is { } decision)
            return decision.Action is not null
                ? new(ProposalStatus.Confirmed, $"It is the action {decision.Action}")
                : new(
                    ProposalStatus.Rejected,
                    proposal.Action is { } kept ? $"The action {kept.Id} stays as it was" : "It is not to be recorded"
                );
        if (proposal.Action is { } action)
            return thread.IsCancelled
                ? new(
                    ProposalStatus.Cancelled,
                    $"The sender cancelled it, but {action.Id} is still recorded: withdraw that action, or keep it with 'proposal reject {id}'"
                )
                : new(
                    ProposalStatus.Changed,
                    $"The sender changed {string.Join(", ", ChangesSince(proposal, thread.Decisions[^1].Fact.Seen))}: amend {action.Id} with 'proposal confirm {id}', or reject the change"
                );
        if (thread.IsCancelled)
            return new(
                ProposalStatus.Withdrawn,
                thread.Messages.TrueForAll(one => one.Fact.Function == MessageFunction.Cancellation)
                    ? "The sender cancelled an event of which no notice was received"
                    : "The sender cancelled it"
            );
        return exercises.FirstOrDefault(pair => pair.Value == thread).Key is { } first
            ? new(ProposalStatus.Joined, $"Its terms count in {first.Id}")
            : null;
    }

    private Standing Undecided(Proposal proposal)
    {
        var (message, terms) = (proposal.Thread.Notified, proposal.Terms);
        if (terms.Types.Count == 0)
            return new(ProposalStatus.NotForAnIndex, $"The type {message.Code} does not concern an index");
        if (Names.Resolve(message.Security) is null)
            return new(
                ProposalStatus.UnknownInstrument,
                $"{(Names.IsUnknown(message.Security) ? "There is no such instrument" : "Several instruments have that ISIN")}: {message.Security}{(message.SecurityName is { } name ? $" ({name})" : "")}"
            );
        var (alike, missing) = (Alike(proposal.Instrument, terms.Types, terms.ExDate), Missing(proposal));
        if (missing.TrueForAll(term => term == "type") && alike.Find(action => Has(action, proposal.Fields)) is { } same)
            return new(ProposalStatus.AlreadyRecorded, $"The action {same.Id} has these terms");
        if (Rivals(proposal) is [var rival, ..])
            return new(
                ProposalStatus.Disputed,
                $"{rival.Thread.Notified.Sender} ({rival.Id}) differs on {string.Join(", ", Disagreements(proposal, rival))}: see 'proposal show {proposal.Id}'"
            );
        if (missing.Count > 0)
            return new(
                ProposalStatus.Incomplete,
                $"{(terms.ExDate is null ? "The ex-date is not known yet. " : "")}To confirm it, give {string.Join(", ", missing.Select(ProposedTerms.Option))}"
            );
        if (terms.Other is { } other && proposal.Fields.ContainsKey("other") && Names.Resolve(other) is null)
            return new(ProposalStatus.Incomplete, $"The other company, {other}, is not a known instrument");
        return alike is [var near, ..]
            ? new(ProposalStatus.Disputed, $"The ledger has the {FactText.Of(near)}")
            : new(
                ProposalStatus.Ready,
                $"{(message.Notes is [var note, ..] ? note + ". " : "")}Confirm it with 'proposal confirm {proposal.Id}'"
            );
    }

    private static List<string> Missing(Proposal proposal)
    {
        var type = proposal.Terms.Types[0];
        var terms = ActionTerms
            .Of(type)
            .Where(term => term.Required || (type == ActionType.ScripDividend && term.Name is "new" or "held"));
        return
        [
            .. terms
                .Select(term => term.Name)
                .Prepend("ex_date")
                .Prepend("type")
                .Where(name => !proposal.Fields.ContainsKey(name)),
        ];
    }

    private static bool Exercises(ActionMessage exercise, ActionMessage distribution) =>
        exercise.Security == distribution.Terms.Other
        || exercise.LinkedEvent == distribution.EventId
        || distribution.LinkedEvent == exercise.EventId;

    private bool IsSameEvent(Proposal a, Proposal b) =>
        a.Thread.Notified.OfficialId is { } official && b.Thread.Notified.OfficialId is { } other ? official == other
        : IsBareCancellation(a) || IsBareCancellation(b)
            ? (a.Thread.Notified.EventId, a.Thread.Notified.Code) == (b.Thread.Notified.EventId, b.Thread.Notified.Code)
        : a.Terms.Types.Any(type => b.Terms.Types.Any(kin => ProposedTerms.AreAlike(type, kin)))
            && IsNear(a.Terms.ExDate, b.Terms.ExDate);

    /// <summary>Without an ex-date it would stand against every later event of its type.</summary>
    private static bool IsBareCancellation(Proposal proposal) => proposal.Thread.IsCancelled && proposal.Terms.ExDate is null;

    /// <summary>An event without an ex-date may be any that is still to come.</summary>
    private bool IsNear(LocalDate? a, LocalDate? b) =>
        a is { } first && b is { } second
            ? Math.Abs(Period.DaysBetween(first, second)) <= DaysApart
            : !((a ?? b) <= facts.ClosedFamilies.Max(family => family.LastClosed));
}
