using Microsoft.AspNetCore.Http.Features;

namespace EventLedger.Web;

/// <summary>Takes batches of trades and rates. They go to this node's publisher, not to the log, so they pass by the gateway.</summary>
internal static class TradeBatches
{
    public const string Path = "/intraday/trades";
    public const string ContentType = "text/csv";
    public const int MostBytes = 16 << 20;

    public static Member SkipUnknown { get; } = new("skip_unknown", typeof(bool));

    public static async Task<IResult> Answer(HttpContext http, Doorkeeper doorkeeper, LivePublishing live, ServerOptions options)
    {
        var person = await doorkeeper.Identify(http.User, http.RequestAborted);
        if ((person is null ? Doorkeeper.Stranger : person.Bar(typeof(PlayTrades))) is { } bar)
            return Problems.Of(StatusCodes.Status403Forbidden, bar);
        if (Inputs.OfQuery(http.Request).Read([SkipUnknown]).Refused(out var refusal, out var values))
            return Problems.Of(StatusCodes.Status400BadRequest, refusal.Problems);
        if (http.Request.GetTypedHeaders().ContentType?.MediaType.Equals(ContentType, StringComparison.OrdinalIgnoreCase) != true)
            throw new BadHttpRequestException(
                $"This route takes a body of type {ContentType}",
                StatusCodes.Status415UnsupportedMediaType
            );

        http.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = MostBytes;
        using var body = new MemoryStream();
        await http.Request.Body.CopyToAsync(body, http.RequestAborted);
        body.Position = 0;
        using var text = new StreamReader(body);
        var batch = new TradeReader(text, "batch", Amsterdam.At(options.Clock.GetCurrentInstant()).Date);
        return live
            .Desk.Accept(batch, person!.Person, values.GetValueOrDefault(SkipUnknown.Name) is true)
            .Refused(out refusal, out var report)
            ? Problems.Of(StatusCodes.Status422UnprocessableEntity, refusal.Problems)
            : Presentation.Of(http.Request, values, paged: false).Value.Show(http, report, position: null);
    }
}
