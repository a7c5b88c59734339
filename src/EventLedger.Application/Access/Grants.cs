namespace EventLedger.Application;

/// <summary>States all that a person may do through a server, in place of their earlier grant.</summary>
/// <param name="Person">The name that their events will carry as the actor.</param>
/// <param name="Indices">Those that a regulator may read.</param>
/// <param name="OidcSubject">Their subject at the identity provider. Left out, it stays; empty, it is removed.</param>
public sealed record GrantAccess(
    string Person,
    IReadOnlyList<Role> Roles,
    IReadOnlyList<string> Indices,
    string? OidcSubject = null
) : LedgerCommand("access grant");

internal sealed class GrantAccessValidator : AbstractValidator<GrantAccess>
{
    private const int MostIndices = 200;

    public GrantAccessValidator()
    {
        // In ASCII and without spaces, two names that look alike in the log are alike.
        RuleFor(grant => grant.Person)
            .Must(name =>
                name.Length is > 0 and <= Checks.LongestId
                && name.All(c => char.IsAsciiLetterOrDigit(c) || c is '.' or '-' or '_' or '@' or '+')
            )
            .Otherwise("It is not a user name", $"Use up to {Checks.LongestId.Plain()} ASCII letters, digits and . - _ @ +");
        RuleFor(grant => grant.Roles)
            .NotEmpty()
            .Otherwise("No role is named", $"Give one or more of {string.Join(", ", Words.All<Role>())}")
            .Must(roles => !roles.Contains(Role.Regulator) || roles.All(role => role == Role.Regulator))
            .Otherwise("A regulator can have no other role, as each of those reads every index", "Grant one or the other");
        RuleFor(grant => grant.Indices)
            .Must((grant, indices) => indices.Count > 0 == grant.Roles.Contains(Role.Regulator))
            .Otherwise("A regulator's grant names indices, and no other does", "Name them for a regulator only")
            .Must(indices => indices.Count <= MostIndices)
            .Otherwise("There are too many", $"Name at most {MostIndices.Plain()}");
        RuleFor(grant => grant.OidcSubject)
            .Must(subject => subject is "" || Checks.Label("oidc-subject", subject, AccessGranted.LongestSubject) is null)
            .Otherwise(
                "It is too long or holds a control character",
                "Give the subject that the person's refused sign-in showed"
            );
    }
}

internal sealed class GrantAccessHandler(Connection connection) : CommandHandler<GrantAccess>(connection)
{
    protected override Outcome<Report> Decide(GrantAccess command, Ledger ledger)
    {
        if (ledger.Facts.Choose(command.Indices).Refused(out var refusal, out var choice))
            return refusal;
        var book = AccessBook.Of(ledger.Log);
        var earlier = book.Grants.GetValueOrDefault(command.Person);
        var grant = new AccessGranted(
            earlier?.Person ?? command.Person,
            [.. command.Roles.Distinct().Order()],
            [.. choice.Codes.Order(StringComparer.Ordinal)],
            command.OidcSubject is "" ? null : command.OidcSubject ?? earlier?.OidcSubject
        );
        if (grant.OidcSubject is { } subject && book.KnownAs(subject) is { } other && other != earlier)
            return new Problem(
                $"That is how {other.Person} signs in, and one person has one name",
                $"Change the grant of {other.Person} instead",
                "oidc-subject",
                subject
            );
        if (grant != earlier)
            ledger.Stage(grant, reason: command.Reason);
        return Report.Saying($"{AccessText.Of(grant)}.");
    }
}

/// <summary>Ends a person's grant and all their keys.</summary>
public sealed record RevokeAccess(string Person) : LedgerCommand("access revoke");

internal sealed class RevokeAccessHandler(Connection connection) : CommandHandler<RevokeAccess>(connection)
{
    protected override Outcome<Report> Decide(RevokeAccess command, Ledger ledger)
    {
        var book = AccessBook.Of(ledger.Log);
        if (!book.Grants.TryGetValue(command.Person, out var grant))
            return AccessText.NoGrant(book, command.Person);
        ledger.Stage(new AccessRevoked(grant.Person), reason: command.Reason);
        return Report.Saying($"{grant.Person} has no access now, and none of their keys works.");
    }
}

/// <summary>The people who may get in, and every key that was issued.</summary>
public sealed record ListAccess : Query;

internal sealed class ListAccessHandler(Connection connection) : QueryHandler<ListAccess>(connection)
{
    protected override Outcome<Report> Answer(ListAccess query, Ledger ledger)
    {
        var (book, now) = (AccessBook.Of(ledger.Log), ledger.Connection.Clock.GetCurrentInstant());
        return new Report
        {
            Tables =
            [
                Rows(
                    "people",
                    ["person", "roles", "indices", "oidc_subject"],
                    book.Grants.Values.OrderBy(grant => grant.Person, StringComparer.Ordinal),
                    grant =>
                        [
                            grant.Person,
                            string.Join(' ', grant.Roles.Select(Words.Word)),
                            string.Join(' ', grant.Indices),
                            grant.OidcSubject,
                        ],
                    "People"
                ),
                Rows(
                    "keys",
                    ["id", "person", "expires", "state"],
                    book.Keys.Values.OrderBy(key => key.Issued.Expires).ThenBy(key => key.Issued.Id, StringComparer.Ordinal),
                    key =>
                        [
                            key.Issued.Id,
                            key.Issued.Person,
                            key.Issued.Expires,
                            key.Revoked ? "revoked"
                            : key.IsInForce(now) ? "in force"
                            : "expired",
                        ],
                    "Keys"
                ),
            ],
        };
    }
}

internal static class AccessText
{
    public static string Of(AccessGranted grant) =>
        $"{grant.Person} is {string.Join(", ", grant.Roles.Select(Words.Word))}{(grant.Indices.Count > 0 ? $" for {grant.Indices}" : "")}";

    public static Problem NoGrant(AccessBook book, string person) =>
        new(
            "Nobody of that name has a grant",
            Lookups.Suggest(person, book.Grants.Keys, "'access grant' gives one"),
            "person",
            person
        );
}
