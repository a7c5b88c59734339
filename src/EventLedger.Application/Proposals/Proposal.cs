namespace EventLedger.Application;

/// <summary>Those up to <see cref="Cancelled"/> wait for a person.</summary>
public enum ProposalStatus
{
    Ready,
    Incomplete,
    Disputed,

    /// <summary>The sender changed the terms after they were confirmed.</summary>
    Changed,

    /// <summary>The sender cancelled it after it was confirmed, and the action is still in the ledger.</summary>
    Cancelled,
    UnknownInstrument,
    NotForAnIndex,
    Confirmed,

    /// <summary>The ledger has an action with these terms from elsewhere.</summary>
    AlreadyRecorded,
    Rejected,
    Withdrawn,

    /// <summary>It is the exercise of the rights that another proposal hands out, and its terms count there.</summary>
    Joined,
}

/// <summary>A thread of messages as it stands against the ledger.</summary>
/// <param name="Fields">What the sender proposes, by the columns of actions.csv.</param>
/// <param name="Action">The action that it was confirmed as, if that is still in the ledger.</param>
internal sealed record Proposal(
    MessageThread Thread,
    MessageTerms Terms,
    IReadOnlyDictionary<string, string> Fields,
    CorporateAction? Action
)
{
    public string Id => Thread.Id;

    public string Instrument => Action?.Instrument ?? Fields["instrument"];

    public string TypeInWords =>
        Terms.Types.Count == 0 ? Thread.Notified.Code : string.Join(" or ", Terms.Types.Select(type => type.Word()));
}

/// <param name="Next">What stands in the way or what to do, in a sentence without the full stop.</param>
internal sealed record Standing(ProposalStatus Status, string Next)
{
    public bool Waits => Status <= ProposalStatus.Cancelled;
}
