using System.Threading.RateLimiting;
using Microsoft.AspNetCore.RateLimiting;

namespace EventLedger.Web;

/// <summary>Each holds for one node. Past one, a request is refused without being read further.</summary>
internal static class RequestLimits
{
    public const long JsonBytes = 1 << 20;
    public const int JsonDepth = 4;
    public const long UploadBytes = 256 << 20;
    public const int UploadParts = 1000;
    public const int PageRows = 1000;
    public const int MostPageRows = 100_000;
    public const int ProblemsListed = 200;
    public const int Connections = 2000;

    /// <summary>So many seconds' worth of requests may come at once.</summary>
    private const int BurstSeconds = 10;
    private const int StrangersPerSecond = 20;

    /// <summary>Strangers are counted by address and apart, so they cannot use up the turns of a person behind the same proxy.</summary>
    public static void LimitRate(RateLimiterOptions limiter, int perSecond)
    {
        limiter.GlobalLimiter = PartitionedRateLimiter.Create<HttpContext, string>(http =>
            http.User.Identity is { IsAuthenticated: true, Name: { } person }
                ? Bucket($"person {person}", perSecond)
                : Bucket(
                    $"{(http.Request.Path == Health.Path ? "health" : "stranger")} {http.Connection.RemoteIpAddress?.ToString()}",
                    StrangersPerSecond
                )
        );
        limiter.OnRejected = async (rejected, _) =>
        {
            rejected.HttpContext.Response.Headers.RetryAfter = "1";
            await Problems
                .Of(
                    StatusCodes.Status429TooManyRequests,
                    new Problem("Too many requests came in too short a time", "Wait a second")
                )
                .ExecuteAsync(rejected.HttpContext);
        };
    }

    private static RateLimitPartition<string> Bucket(string key, int perSecond) =>
        RateLimitPartition.GetTokenBucketLimiter(key, _ => new()
            {
                TokenLimit = BurstSeconds * perSecond,
                TokensPerPeriod = perSecond,
                ReplenishmentPeriod = TimeSpan.FromSeconds(1),
            });
}
