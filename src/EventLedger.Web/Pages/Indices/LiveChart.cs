namespace EventLedger.Web.Pages;

/// <summary>The data of an index's intraday chart: the day so far, and the position from which its stream goes on.</summary>
public sealed class LiveChart : ConsolePage
{
    internal static Task<IResult> Stream(HttpContext http, string index, long? after, LevelEvents events) =>
        events.Follow(http, [index], after, wholeDay: false);

    protected override async Task<string> Load()
    {
        var reply = await Visit.Ask(new ListIntraday([Visit.Route("index")], Moment.Date));
        if (reply.Outcome.Refused(out var refusal, out var report))
            Visit.Refuse(refusal, reply.Denied ? StatusCodes.Status403Forbidden : StatusCodes.Status404NotFound);
        else
            Visit.Instead = Results.Json(new { reply.Position, Levels = report.Table("levels").Rows.Select(LevelEvents.Named) });
        return "";
    }
}
