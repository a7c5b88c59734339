namespace EventLedger.Domain;

/// <summary>Of messages that carry no time, a later function in this list is taken to be the later message.</summary>
public enum MessageFunction
{
    New,
    Replacement,
    Reminder,

    /// <summary>A further page, or a message about claims. It is evidence, and never changes the terms.</summary>
    Supplement,
    Cancellation,
}

/// <summary>So many new for so many held. It stays two numbers.</summary>
public sealed record ShareRatio(decimal New, decimal Held)
{
    public override string ToString() => $"{New.Plain()} for {Held.Plain()}";
}

/// <summary>What a message says of an action. A term that it leaves open, or gives in two ways, is null.</summary>
/// <param name="Types">What it may be. Of several, a person chooses. None if it does not concern an index.</param>
/// <param name="Other">The bidder, the company that is spun off, or the rights that are handed out.</param>
/// <param name="Rights">Rights for shares held, when a rights issue comes as two events.</param>
/// <param name="Exercise">New shares for rights, in the second of those events.</param>
public sealed record MessageTerms(
    ValueList<ActionType> Types,
    LocalDate? ExDate = null,
    decimal? Amount = null,
    Currency? Currency = null,
    decimal? EurAmount = null,
    ShareRatio? Ratio = null,
    decimal? Price = null,
    string? Other = null,
    decimal? Fraction = null,
    LocalDate? Announced = null,
    ShareRatio? Rights = null,
    ShareRatio? Exercise = null
);

/// <summary>A custodian's or depository's message about a corporate action. It changes no figure.</summary>
/// <param name="Format">MT564, seev.031 or seev.039.</param>
/// <param name="Sender">The first eight characters of its BIC, or <see cref="NoSender"/>.</param>
/// <param name="Code">The ISO type of event, such as DVCA.</param>
/// <param name="Security">The ISIN, or else the first other id.</param>
/// <param name="Digest">The SHA-256 of the sender and the content, without envelope or layout. A resent message has the same.</param>
/// <param name="Original">The message as it arrived.</param>
/// <param name="Prepared">By the sender's own clock, so it orders only that sender's messages.</param>
/// <param name="LinkedEvent">The sender's id of another event that this one belongs with.</param>
public sealed record ActionMessage(
    string Format,
    string Sender,
    string EventId,
    MessageFunction Function,
    string Code,
    string Security,
    MessageTerms Terms,
    ValueList<string> Notes,
    string Digest,
    string Original,
    string? SecurityName = null,
    string? OfficialId = null,
    string? Reference = null,
    Instant? Prepared = null,
    string? LinkedEvent = null
)
{
    public const string NoSender = "unknown";
}

/// <summary>A message, and the proposal that it opens, updates or withdraws.</summary>
public sealed record MessageReceived(string Proposal, ActionMessage Message) : IBulkEvent
{
    public string? Subject() => Proposal;

    public LocalDate? Day() => Message.Terms.ExDate;
}

/// <summary>A person's decision on a proposal as it then stood. Other terms in a later message open it again.</summary>
/// <param name="Action">The id of the action that it was confirmed as, or null if it was rejected.</param>
/// <param name="Seen">The position of the last message behind it. Another may arrive while the decision waits for approval.</param>
public sealed record ProposalDecided(string Proposal, long Seen, string? Action = null) : IBulkEvent
{
    public string? Subject() => Proposal;
}
