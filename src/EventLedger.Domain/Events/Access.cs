namespace EventLedger.Domain;

public enum Role
{
    /// <summary>Enters facts and closes days.</summary>
    Operator,

    /// <summary>Is the second person to a change.</summary>
    Approver,

    /// <summary>Reads and verifies everything.</summary>
    Auditor,

    /// <summary>Reads the indices that the grant names.</summary>
    Regulator,

    /// <summary>Decides who gets in.</summary>
    Administrator,
}

/// <summary>All that a person may do through a server. It takes the place of their earlier grant.</summary>
/// <param name="Indices">Those that a regulator may read.</param>
/// <param name="OidcSubject">The subject by which the identity provider knows the person.</param>
public sealed record AccessGranted(string Person, ValueList<Role> Roles, ValueList<string> Indices, string? OidcSubject = null)
    : ILedgerEvent
{
    public const int LongestSubject = 255;
}

/// <summary>Ends a person's grant and all their keys. A new grant brings no key back.</summary>
public sealed record AccessRevoked(string Person) : ILedgerEvent;

/// <param name="Sha256">Of the key, which holds 256 random bits and is kept nowhere.</param>
/// <param name="Expires">The first instant at which it is refused.</param>
public sealed record ApiKeyIssued(string Id, string Person, string Sha256, Instant Expires) : ILedgerEvent;

public sealed record ApiKeyRevoked(string Id) : ILedgerEvent;

/// <summary>The last event of a command that came with an idempotency key. A repeat of the command is answered from it.</summary>
/// <param name="Id">A hash of the sender's name and the key.</param>
/// <param name="Request">A hash of what was sent.</param>
/// <param name="Problems">Why the command stopped short, if it did.</param>
public sealed record RequestAnswered(
    string Id,
    string Request,
    ValueList<string> Summary,
    ValueList<AnsweredField> Fields,
    ValueList<AnsweredProblem> Problems
) : IBulkEvent
{
    public string? Subject() => Id;
}

public sealed record AnsweredField(string Name, string? Text = null, long? Whole = null);

public sealed record AnsweredProblem(string Fault, string Remedy);
