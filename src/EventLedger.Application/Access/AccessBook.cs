using System.Collections.Immutable;

namespace EventLedger.Application;

/// <summary>Who may get in, at one position. It is immutable, so that a server's threads can share it.</summary>
public sealed record AccessBook
{
    private static readonly Type[] Events =
    [
        typeof(AccessGranted),
        typeof(AccessRevoked),
        typeof(ApiKeyIssued),
        typeof(ApiKeyRevoked),
    ];

    private static readonly HashSet<string> OtherEvents =
    [
        .. EventCatalog.Standard.Types.Where(type => !Events.Contains(type.Class)).Select(type => type.Name),
    ];

    public static AccessBook Empty { get; } = new();

    public LogHead Head { get; private init; } = LogHead.Empty;

    /// <summary>By person. Names that differ only in case are one person's.</summary>
    public ImmutableDictionary<string, AccessGranted> Grants { get; private init; } =
        ImmutableDictionary.Create<string, AccessGranted>(StringComparer.OrdinalIgnoreCase);

    /// <summary>Every key that was ever issued, by id.</summary>
    public ImmutableDictionary<string, ApiKey> Keys { get; private init; } = [];

    public static AccessBook Of(EventLog log)
    {
        var book = Empty;
        for (var position = 1L; position <= log.Position; position = log.EndOfTicks(position) + 1)
        {
            if (Events.Contains(log.Heading(position).Type))
                book = book.After(log.Read(position));
        }
        return book;
    }

    /// <summary>The book at the store's head. Only the events since this one are read.</summary>
    public AccessBook CaughtUp(IEventStore store)
    {
        var head = store.Head();
        if (head == Head)
            return this;
        // After a restore from a backup, the log may no longer be the one that this book was read from.
        var book = store.HashAt(Head.Position) == Head.Hash ? this : Empty;
        foreach (var row in store.OutlineSkippingTicks(book.Head.Position, head.Position, OtherEvents))
        {
            if (row.Bytes is { } bytes)
                book = book.After(
                    EventCatalog.Standard.Decode(
                        new(row.Position, row.Type, row.Version, row.Subject, row.Day, default, "", bytes)
                    )
                );
        }
        return book with { Head = head };
    }

    /// <summary>The grant of a key's holder, while the key is in force.</summary>
    public AccessGranted? HolderOf(string keyId, Instant now) =>
        Keys.TryGetValue(keyId, out var key) && key.IsInForce(now) ? Grants.GetValueOrDefault(key.Issued.Person) : null;

    public AccessGranted? KnownAs(string oidcSubject) => Grants.Values.FirstOrDefault(grant => grant.OidcSubject == oidcSubject);

    private AccessBook After(ILedgerEvent data) =>
        data switch
        {
            AccessGranted grant => this with { Grants = Grants.SetItem(grant.Person, grant) },
            AccessRevoked revoked => Revoking(key => Grants.KeyComparer.Equals(key.Person, revoked.Person)) with
            {
                Grants = Grants.Remove(revoked.Person),
            },
            ApiKeyIssued issued => this with { Keys = Keys.SetItem(issued.Id, new(issued)) },
            ApiKeyRevoked revoked => Revoking(key => key.Id == revoked.Id),
            _ => this,
        };

    private AccessBook Revoking(Func<ApiKeyIssued, bool> ends) =>
        this with
        {
            Keys = Keys.SetItems(
                Keys.Where(key => ends(key.Value.Issued))
                    .Select(key => KeyValuePair.Create(key.Key, key.Value with { Revoked = true }))
            ),
        };
}
