namespace EventLedger.Web;

/// <summary>Whether this node can reach its ledger. It needs no key, so it tells nothing more.</summary>
internal static class Health
{
    public const string Path = "/health";

    public static void MapHealth(this WebApplication app) =>
        app.MapMethods(Path, [HttpMethods.Get, HttpMethods.Head], Check).AllowAnonymous();

    private static async Task<IResult> Check(Doorkeeper doorkeeper, ILogger<Doorkeeper> log, CancellationToken cancellation)
    {
        try
        {
            await doorkeeper.Latest(cancellation);
            return Results.Json(new { Status = "up" });
        }
        catch (StoreException failure)
        {
            log.StoreFailed(failure.Message);
            return Results.Json(new { Status = "down" }, statusCode: StatusCodes.Status503ServiceUnavailable);
        }
    }
}
