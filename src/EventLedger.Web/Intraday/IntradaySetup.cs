using Microsoft.OpenApi;

namespace EventLedger.Web;

/// <summary>Where the publisher and its two routes join the server.</summary>
internal static class IntradaySetup
{
    public const string Tag = "Intraday";

    public static void AddIntraday(this IServiceCollection services) =>
        services
            .AddSingleton<LivePublishing>()
            .AddSingleton<LevelEvents>()
            .AddHostedService(all => all.GetRequiredService<LivePublishing>());

    public static void MapIntraday(this RouteGroupBuilder api)
    {
        api.MapPost(TradeBatches.Path, TradeBatches.Answer)
            .WithTags(Tag)
            .WithSummary("Take a batch of today's trades or rates, all or nothing");
        api.MapGet(LevelEvents.Path, LevelEvents.Answer).WithTags(Tag).WithSummary("Intraday levels as server-sent events");
    }

    public static void Describe(OpenApiOperation operation, string path)
    {
        if (path == TradeBatches.Path)
        {
            operation.Description = Reference.RolesFor(typeof(PlayTrades));
            operation.Parameters = [Reference.Parameter(TradeBatches.SkipUnknown, ParameterLocation.Query)];
            operation.RequestBody = new OpenApiRequestBody
            {
                Required = true,
                Description = "time,instrument,price,[cancelled] or time,currency,per_eur, with that header",
                Content = Reference.Content(TradeBatches.ContentType, ValueKind.Text()),
            };
        }
        else if (path == LevelEvents.Path)
        {
            operation.Description = Reference.RolesFor(typeof(ListIntraday));
            operation.Parameters =
            [
                .. LevelEvents.Members.Select(member => Reference.Parameter(member, ParameterLocation.Query)),
            ];
            operation.Responses!["200"] = new OpenApiResponse
            {
                Description = "An event named levels for each tick. Send its id as Last-Event-ID to resume",
                Content = Reference.Content(LevelEvents.ContentType, ValueKind.Text()),
            };
        }
    }
}
