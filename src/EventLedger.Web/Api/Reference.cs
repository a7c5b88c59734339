using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using Scalar.AspNetCore;

namespace EventLedger.Web;

/// <summary>The OpenAPI document, and a page to browse it. Neither holds anything of the ledger, so neither needs a key.</summary>
internal static class Reference
{
    public const string Document = "/api/openapi.json";
    public const string Page = "/api/reference";

    /// <summary>A remedy that points to the page.</summary>
    public static string See(HttpRequest request) => $"See {request.PathBase.Value}{Page}";

    public static void AddReference(this IServiceCollection services) =>
        services
            .AddHttpContextAccessor()
            .AddOpenApi(api =>
            {
                api.ShouldInclude = endpoint =>
                    $"/{endpoint.RelativePath}".StartsWith(ApiSetup.Root + "/", StringComparison.Ordinal);
                api.AddOperationTransformer(Describe).AddDocumentTransformer(Describe);
            });

    public static void MapReference(this WebApplication app)
    {
        app.MapOpenApi(Document).AllowAnonymous();
        app.MapScalarApiReference(Page, (scalar, http) =>
            {
                var nonce = System.Security.Cryptography.RandomNumberGenerator.GetHexString(32);
                // Whatever a later version of the page may wish to fetch, the browser keeps it to this server.
                http.Response.Headers.ContentSecurityPolicy =
                    $"default-src 'self'; script-src 'self' 'nonce-{nonce}'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'";
                // The document's server has a proxy's prefix already.
                scalar.DynamicBaseServerUrl = false;
                scalar.WithTitle("EventLedger API").WithOpenApiRoutePattern(Document).WithNonce(nonce);
                scalar
                    .DisableDefaultFonts()
                    .DisableTelemetry()
                    .DisableAgent()
                    .DisableMcp()
                    .HideDeveloperTools()
                    .HideClientButton();
            })
            .AllowAnonymous();
    }

    private static Task Describe(
        OpenApiDocument document,
        OpenApiDocumentTransformerContext context,
        CancellationToken cancellation
    )
    {
        document.Info = new()
        {
            Title = "EventLedger",
            Version = "1",
            Description =
                "The commands and queries of the command line. Decimals are sent as text, so that no reader rounds them.",
        };
        var prefix = context.ApplicationServices.GetRequiredService<IHttpContextAccessor>().HttpContext?.Request.PathBase.Value;
        document.Servers = [new() { Url = prefix is { Length: > 0 } ? prefix : "/" }];
        document.AddComponent<IOpenApiSecurityScheme>(
            "bearer",
            new OpenApiSecurityScheme
            {
                Type = SecuritySchemeType.Http,
                Scheme = "bearer",
                Description = "An API key, or an OIDC access token",
            }
        );
        document.Security = [new() { [new("bearer", document)] = [] }];
        document.AddComponent<IOpenApiSchema>("Answer", Schemas.Answer(document));
        document.AddComponent<IOpenApiSchema>("Refusal", Schemas.Refusal(document));
        document.AddComponent<IOpenApiSchema>("Problem", Schemas.Problem());
        return Task.CompletedTask;
    }

    private static Task Describe(
        OpenApiOperation operation,
        OpenApiOperationTransformerContext context,
        CancellationToken cancellation
    )
    {
        var path = $"/{context.Description.RelativePath}"[ApiSetup.Root.Length..];
        var refusal = Content("application/problem+json", new OpenApiSchemaReference("Refusal", context.Document));
        operation.OperationId =
            context.Description.HttpMethod!.ToLowerInvariant()
            + string.Concat(
                path.Split(['/', '-', '{', '}'], StringSplitOptions.RemoveEmptyEntries)
                    .Select(word => char.ToUpperInvariant(word[0]) + word[1..])
            );
        operation.Responses = new()
        {
            ["200"] = new OpenApiResponse { Description = "Done" },
            ["4XX"] = new OpenApiResponse
            {
                Description = "Refused, and nothing is recorded; or 409, if the verdict is not done",
                Content = refusal,
            },
            ["503"] = new OpenApiResponse
            {
                Description = "The store failed. Send it again with the same Idempotency-Key",
                Content = refusal,
            },
        };
        if (context.Description.ActionDescriptor.EndpointMetadata.OfType<ApiRoute>().FirstOrDefault() is { } route)
        {
            Describe(operation, route, context.Document);
        }
        else if (path == EventFeed.Path)
        {
            operation.Description = RolesFor(typeof(ReadLog));
            operation.Parameters = [.. EventFeed.Members.Select(member => Parameter(member, ParameterLocation.Query))];
            operation.Responses["200"] = new OpenApiResponse
            {
                Description = "One event a line. Ledger-Position is the next request's after",
                Content = Content(EventFeed.ContentType, ValueKind.Text()),
            };
        }
        IntradaySetup.Describe(operation, path);
        return Task.CompletedTask;
    }

    private static void Describe(OpenApiOperation operation, ApiRoute route, OpenApiDocument? document)
    {
        var rest = route.Members.Except(route.PathMembers.Select(part => part.Member)).ToList();
        var isGet = HttpMethods.IsGet(route.Method);
        operation.Description = RolesFor(route.Request) + Glossary.Notes(route.Request);
        operation.Parameters =
        [
            .. route.PathMembers.Select(part =>
                Parameter(
                    new(part.Name, part.Name == part.Member.Name ? part.Member.Type : typeof(string), Required: true),
                    ParameterLocation.Path
                )
            ),
            .. (isGet ? rest : []).Concat(route.Options).Select(member => Parameter(member, ParameterLocation.Query)),
        ];
        if (route.IsCommand)
            operation.Parameters.Add(Parameter(new(ApiRoute.KeyHeader, typeof(string)), ParameterLocation.Header));
        if (!isGet && rest.Count > 0)
            operation.RequestBody = new OpenApiRequestBody
            {
                Required = rest.Exists(member => member.Required),
                Content = Content(route.TakesFiles ? "multipart/form-data" : "application/json", Schemas.Body(rest)),
            };
        var content = route.Download is { } file
            ? Content(file.ContentType, ValueKind.Text("binary"))
            : Content("application/json", new OpenApiSchemaReference("Answer", document));
        if (route.Options.Count > 0)
            content["text/csv"] = new() { Schema = ValueKind.Text() };
        operation.Responses!["200"] = new OpenApiResponse { Description = "Done", Content = content };
    }

    public static string RolesFor(Type request) =>
        $"Roles: {string.Join(", ", Permissions.RolesFor(request).Select(Words.Word))}.";

    public static OpenApiParameter Parameter(Member member, ParameterLocation place) =>
        new()
        {
            Name = member.Name,
            In = place,
            Required = member.Required,
            Schema = member.Schema(),
            Description = Glossary.Meaning(member.Name),
        };

    public static Dictionary<string, OpenApiMediaType> Content(string type, IOpenApiSchema schema) =>
        new() { [type] = new() { Schema = schema } };
}
