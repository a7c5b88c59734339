using Microsoft.AspNetCore.Authorization;

namespace EventLedger.Web;

internal static class ApiSetup
{
    public const string Root = "/api/v1";
    public const string Me = "/me";

    /// <summary>Every endpoint of this group needs a key or a token.</summary>
    public static void MapApi(this WebApplication app)
    {
        var api = app.MapGroup(Root)
            .RequireAuthorization(new AuthorizationPolicyBuilder(BearerHandler.Name).RequireAuthenticatedUser().Build());
        api.AddEndpointFilter(
            (call, next) =>
            {
                var headers = call.HttpContext.Response.Headers;
                (headers.CacheControl, headers.XContentTypeOptions) = ("no-store", "nosniff");
                return next(call);
            }
        );
        var (doorkeeper, gateway) = (app.Services.GetRequiredService<Doorkeeper>(), app.Services.GetRequiredService<Gateway>());
        foreach (var route in Routes.All)
        {
            // For any other kind of delegate, the framework would compile a binder for each route at every start.
            RequestDelegate answer = async http => await (await route.Answer(http, doorkeeper, gateway)).ExecuteAsync(http);
            api.MapMethods(route.Path, [route.Method], answer)
                .WithMetadata(route, answer.Method)
                .WithTags(route.Tag)
                .WithSummary(route.Summary);
        }
        api.MapGet(EventFeed.Path, EventFeed.Answer)
            .WithTags("Audit")
            .WithSummary("The events after a position, as they are stored");
        api.MapIntraday();
        api.MapGet(Me, WhoAmI).WithTags("Administration").WithSummary("Who is signed in, and with what roles");
        api.MapFallback("{**path}", NoRoute).ExcludeFromDescription();
    }

    private static async Task<IResult> WhoAmI(HttpContext http, Doorkeeper doorkeeper) =>
        await doorkeeper.Identify(http.User, http.RequestAborted) is { } grant
            ? Results.Json(
                new
                {
                    grant.Person,
                    Roles = grant.Roles.Select(Words.Word),
                    grant.Indices,
                }
            )
            : Problems.Of(StatusCodes.Status403Forbidden, Doorkeeper.Stranger);

    private static IResult NoRoute(HttpRequest request) =>
        Problems.Of(
            StatusCodes.Status404NotFound,
            new Problem($"There is no route for {request.Method} at that path", Reference.See(request))
        );
}
