using System.Security.Claims;

namespace EventLedger.Web;

/// <summary>How the identity provider names a person: one claim of a token that has been validated.</summary>
internal sealed record Subject(string Claim, string Value)
{
    /// <summary>The command that enrols them. It will be pasted into a shell, where the value must stay one word.</summary>
    public string Enrolment =>
        $"eventledger access grant NAME ROLE --oidc-subject{(Value[0] == '-' ? '=' : ' ')}"
        + (
            Value.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_' or '.' or '@')
                ? Value
                : $"'{Value.Replace("'", @"'\''", StringComparison.Ordinal)}'"
        );

    public static Outcome<Subject> Of(ClaimsPrincipal token, string claim) =>
        token.Claims.Where(one => one.Type == claim).Select(one => one.Value).ToList() switch
        {
            [] => new Problem(
                $"The provider's token has no {claim} claim, by which this server knows people",
                "An administrator must have the provider send it, or start the server with another claim"
            ),
            [var value] when Checks.Label(claim, value, AccessGranted.LongestSubject) is null => new Subject(claim, value),
            _ => new Problem(
                $"The {claim} claim of the provider's token is not one text of 1 to {AccessGranted.LongestSubject.Plain()} printable characters",
                "An administrator must start the server with a claim that names one person"
            ),
        };
}
