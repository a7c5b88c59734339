namespace EventLedger.Domain;

/// <summary>Whether changes that rest on judgement wait for a second person. Until the first of these, they do not.</summary>
/// <param name="Strict">True if changes by hand wait too, and otherwise null.</param>
public sealed record FourEyesSet(bool On, bool? Strict = null) : ILedgerEvent
{
    public bool Loosens(FourEyesSet before) => !On || (before.Strict is true && Strict is not true);
}

/// <summary>An event that is recorded only if its change is approved.</summary>
/// <param name="Content">Its data, as JSON.</param>
public sealed record ProposedEvent(string Type, int Version, string Content, string? Source = null, string? Reason = null);

/// <summary>A change that waits for a second person. Its position is its number. It moves no figure.</summary>
/// <param name="Correction">It was sent as a change to days that were closed.</param>
/// <param name="Duplicates">Its sender confirmed actions that look like recorded ones.</param>
/// <param name="From">The first day that it concerns.</param>
/// <param name="Through">The last day that it names.</param>
/// <param name="Figures">For a restatement, a hash of the states that it would publish.</param>
public sealed record ChangeProposed(
    string Summary,
    bool Correction,
    bool Duplicates,
    ValueList<ProposedEvent> Events,
    LocalDate? From = null,
    LocalDate? Through = null,
    string? Figures = null
) : IBulkEvent
{
    public LocalDate? Day() => From;
}

/// <summary>The same command records the proposed events, with the proposer as actor and the second person as approver.</summary>
public sealed record ChangeApproved(long Change, LocalDate? From = null) : ILedgerEvent
{
    public LocalDate? Day() => From;
}

/// <summary>The envelope says who rejected it, and why.</summary>
public sealed record ChangeRejected(long Change, LocalDate? From = null) : ILedgerEvent
{
    public LocalDate? Day() => From;
}
