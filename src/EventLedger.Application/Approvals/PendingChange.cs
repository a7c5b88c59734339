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
    public static List<PendingChange> All(EventLog log)
    {
        var open = new SortedSet<long>();
        for (var position = 1L; position <= log.Position; position++)
        {
            if (log.Heading(position).Type == typeof(ChangeProposed))
                open.Add(position);
            else if (Decides(log, position) is { } decided)
                open.Remove(decided);
        }
        return [.. open.Select(position => new PendingChange(log, position))];
    }

    public static Outcome<PendingChange> Find(EventLog log, long number) =>
        number >= 1 && number <= log.Position && log.Heading(number).Type == typeof(ChangeProposed)
            ? new PendingChange(log, number)
            : new Problem("No change has that number", "'pending' lists those that wait", "change", number.Plain());

    /// <summary>The change that the event at a position approves or rejects, if it does.</summary>
    public static long? Decides(EventLog log, long position) =>
        log.Heading(position).Type is var type && type == typeof(ChangeApproved) ? ((ChangeApproved)log.Read(position)).Change
        : type == typeof(ChangeRejected) ? ((ChangeRejected)log.Read(position)).Change
        : null;

    /// <summary>The event that approved or rejected it, if one has.</summary>
    public Envelope? Decision()
    {
        for (var later = position + 1; later <= log.Position; later++)
        {
            if (Decides(log, later) == position)
                return log.Envelope(later);
        }
        return null;
    }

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
                (instrument, at) => new ClosingPrice(day.Date, instrument, day.Closes[at], day.Volumes?[at])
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
            ReviewSelected review => [$"approve the {review.Dates.Month.Iso()} review of {review.Family}"],
            FourEyesSet => ["turn four eyes off"],
            CheckPolicy policy => [$"set the checks: {Policies.Describe(policy)}"],
            _ => Facts.Select(fact =>
                FactText.Of(fact)
                + (facts.Find(fact.Key())?.Fact is { } old && !old.Equals(fact) ? $" ({FactText.Change(old, fact)})" : "")
            ),
        };
}
