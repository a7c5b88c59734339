using System.Collections.Concurrent;
using System.Security.Cryptography;

namespace EventLedger.Web.Pages;

/// <summary>Sign-in links that work once. They live in this process's memory, and only the command that starts it makes any.</summary>
public sealed class Invitations
{
    public const int Minutes = 60;
    internal const string Path = "/sign-in/link";

    private readonly ConcurrentDictionary<string, (string Key, Instant Expires)> open = [];

    /// <summary>The path and query of a link that signs in with a key, without showing it.</summary>
    public string For(string key, Instant now)
    {
        var token = RandomNumberGenerator.GetHexString(40, lowercase: true);
        open[token] = (key, now + Duration.FromMinutes(Minutes));
        return $"{Path}?token={token}";
    }

    internal string? Redeem(string token, Instant now) =>
        open.TryRemove(token, out var one) && now < one.Expires ? one.Key : null;
}
