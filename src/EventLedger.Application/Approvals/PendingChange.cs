namespace EventLedger.Application;

/// <summary>A change that has been proposed. Its position is its number.</summary>
internal sealed class PendingChange(EventLog log, long position)
{
    public long Position => position;

    public ChangeProposed Change => field ??= (ChangeProposed)log.Read(position);

    public Envelope Envelope => log.Envelope(position);

    public IReadOnlyList<Draft> Events =>
        field ??= [
            .. Change.Events.Select(one => new Draft(EventCatalog.Standard.Unwrap(one, position), one.Source, one.Reason)),
        ];

    /// <summary>Those that are neither approved nor rejected, oldest first.</summary>
    public static List<PendingChange> All(EventLog log) =>
        [.. log.PositionsOf<ChangeProposed>().Except(Decisions(log).Keys).Select(position => new PendingChange(log, position))];

    public static Outcome<PendingChange> Find(EventLog log, long number) =>
        number >= 1 && number <= log.Position && log.Heading(number).Type == typeof(ChangeProposed)
            ? new PendingChange(log, number)
            : new Problem("No change has that number", "'pending' lists those that wait", "change", number.Plain());

    /// <summary>By change, the position of the event that approved or rejected it.</summary>
    public static Dictionary<long, long> Decisions(EventLog log) =>
        log.AllOf<ChangeApproved>()
            .Select(one => (one.Fact.Change, one.Position))
            .Concat(log.AllOf<ChangeRejected>().Select(one => (one.Fact.Change, one.Position)))
            .ToDictionary();

    public Envelope? Decision() => Decisions(log).TryGetValue(position, out var decided) ? log.Envelope(decided) : null;

    public static string StatusOf(Envelope? decision) =>
        decision is null ? "pending"
        : decision.Type == "change-approved" ? "approved"
        : "rejected";
}

/// <summary>An event, with what its envelope will say of it.</summary>
internal sealed record Draft(ILedgerEvent Data, string? Source, string? Reason)
{
    /// <summary>The facts that it states, closes included.</summary>
    public IEnumerable<IFact> Facts =>
        Data switch
        {
            IFactsRecorded recorded => recorded.Stated(),
            ClosesRecorded day => day.Instruments.Select(
                (instrument, at) => new ClosingPrice(day.Date, instrument, day.Closes.Number(at), day.Volumes?[at])
            ),
            _ => [],
        };

    /// <summary>A line for each thing that it would do.</summary>
    public IEnumerable<string> Describe(Facts facts) =>
        Data switch
        {
            FactWithdrawn withdrawn =>
            [
                $"withdraw the {(facts.Find(withdrawn.Fact) is { } old ? FactText.Of(old.Fact) : withdrawn.Fact.ToString())}",
            ],
            LateActionRuled ruling =>
            [
                $"{(ruling.Choice == LateChoice.Restate ? "restate for" : "apply from the next open day")} the late action {ruling.Action}",
            ],
            LevelsRestated decision =>
            [
                $"restate {(decision.Indices.Count == 0 ? $"the {decision.Family} family" : decision.Indices.ToString())} from {decision.From.Iso()}",
            ],
            LevelsRetracted decision =>
            [
                $"retract the {decision.Family} family from {decision.From.Iso()} through {decision.Through.Iso()}",
            ],
            OutageAccepted outage => [$"close the {outage.Family} family on {outage.Date.Iso()} at its last prices"],
            ReviewSelected review => [$"approve the {review.Dates.Month.Iso()} review of {review.Family}"],
            DoubtsAccepted accepted => accepted.Doubts.Select(doubt =>
                $"close the {accepted.Family} family on {accepted.Date.Iso()} in spite of the check {doubt.Check} ({doubt.Text})"
            ),
            FourEyesSet policy => [policy.On ? "keep four eyes on, but not strict" : "turn four eyes off"],
            CheckPolicy policy => [$"set the checks: {Policies.Describe(policy)}"],
            _ => Facts.Select(fact =>
                FactText.Of(fact)
                + (ByHand.Replaced(facts, fact) is { } old && FactText.Change(old, fact) is [_, ..] change ? $" ({change})" : "")
            ),
        };
}
