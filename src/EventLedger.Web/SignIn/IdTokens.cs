using Microsoft.IdentityModel.JsonWebTokens;

namespace EventLedger.Web;

/// <summary>Tells an ID token, which only says to one application who signed in, from an access token.</summary>
/// <remarks>No one mark holds for all providers, so the surest comes first. docs/sign-in.md gives the rule and its limit.</remarks>
internal static class IdTokens
{
    public static Problem Refusal { get; } =
        new("It is an ID token, which does not give access to an API", "Send the access token that the provider gave with it");

    public static bool IsOne(JsonWebToken token)
    {
        bool Has(params string[] names) => token.Claims.Any(claim => names.Contains(claim.Type));
        bool Says(params string[] kinds) =>
            token
                .Claims.Where(claim => claim.Type is "typ" or "token_use")
                .Select(claim => claim.Value)
                .Append(token.Typ)
                .Any(kind => kinds.Contains(kind, StringComparer.OrdinalIgnoreCase));

        if (Says("ID", "id_token", "id_token+jwt"))
            return true;
        if (Says("at+jwt", "application/at+jwt", "Bearer", "access"))
            return false;
        if (Has("at_hash", "c_hash"))
            return true;
        // Some providers copy the nonce into the access token.
        if (Has("scope", "scp"))
            return false;
        if (Has("nonce"))
            return true;
        // What is left describes a sign-in, and names no client to which access was given.
        return Has("auth_time", "amr", "sid", "tid") && !Has("client_id", "azp", "appid", "cid");
    }
}
