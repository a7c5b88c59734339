namespace EventLedger.Application;

/// <summary>Makes an API key for someone who has a grant. The answer is the only place where the key is ever shown.</summary>
/// <param name="Days">How long it works.</param>
public sealed record IssueApiKey(string Person, int Days = IssueApiKey.UsualDays) : LedgerCommand("access key issue")
{
    public const int UsualDays = 90;
    public const int MostDays = 730;
}

internal sealed class IssueApiKeyValidator : AbstractValidator<IssueApiKey>
{
    public IssueApiKeyValidator() =>
        RuleFor(command => command.Days)
            .InclusiveBetween(1, IssueApiKey.MostDays)
            .Otherwise("It is out of range", $"Give 1 to {IssueApiKey.MostDays.Plain()}");
}

internal sealed class IssueApiKeyHandler(Connection connection) : CommandHandler<IssueApiKey>(connection)
{
    protected override Outcome<Report> Decide(IssueApiKey command, Ledger ledger)
    {
        var book = AccessBook.Of(ledger.Log);
        if (!book.Grants.TryGetValue(command.Person, out var grant))
            return AccessText.NoGrant(book, command.Person);
        var now = Instant.FromUnixTimeSeconds(ledger.Connection.Clock.GetCurrentInstant().ToUnixTimeSeconds());
        var (issued, text) = ApiKey.Make(grant.Person, now + Duration.FromDays(command.Days));
        ledger.Stage(issued, reason: command.Reason);
        // The key goes in a table, because the summary and the fields of an answer may be recorded.
        return new Report
        {
            Summary = [$"{grant.Person} has a new key, {issued.Id}. It is shown once: the ledger keeps only its hash."],
            Tables =
            [
                new(
                    "keys",
                    ["key", "id", "person", "expires"],
                    [
                        [command.DryRun ? null : text, issued.Id, issued.Person, issued.Expires],
                    ]
                ),
            ],
        };
    }
}

/// <summary>Ends one key at once, on every node.</summary>
public sealed record RevokeApiKey(string Id) : LedgerCommand("access key revoke");

internal sealed class RevokeApiKeyHandler(Connection connection) : CommandHandler<RevokeApiKey>(connection)
{
    protected override Outcome<Report> Decide(RevokeApiKey command, Ledger ledger)
    {
        // Someone who finds a leaked key has the whole of it, which no message should repeat.
        var id = ApiKey.IdOf(command.Id) ?? command.Id;
        if (!AccessBook.Of(ledger.Log).Keys.TryGetValue(id, out var key))
            return new Problem("There is no key with that id", "'access list' shows the ids", "id");
        if (!key.Revoked)
            ledger.Stage(new ApiKeyRevoked(id), reason: command.Reason);
        return Report.Saying($"Key {id} of {key.Issued.Person} is revoked.");
    }
}
