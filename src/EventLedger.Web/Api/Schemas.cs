using Microsoft.OpenApi;
using static Microsoft.OpenApi.JsonSchemaType;

namespace EventLedger.Web;

/// <summary>The JSON that the API takes and sends, as OpenAPI describes it.</summary>
internal static class Schemas
{
    private const JsonSchemaType Text = JsonSchemaType.String;

    public static OpenApiSchema Body(IReadOnlyList<Member> members)
    {
        var body = Record([
            .. members.Select(member => (member.Name, Described(member.Schema(), Glossary.Meaning(member.Name)))),
        ]);
        (body.Required, body.AdditionalPropertiesAllowed) = (
            members.Where(member => member.Required).Select(member => member.Name).ToHashSet(),
            false
        );
        return body;
    }

    public static OpenApiSchema Answer(OpenApiDocument document)
    {
        var cells = MapOf(Of(Text | Integer | JsonSchemaType.Boolean | Null, "A decimal, a date or a time is text"));
        var page = Record(
            ("table", Of(Text, "The table that is paged")),
            ("offset", Of(Integer, "The rows before this page")),
            ("total", Of(Integer, "The rows on all pages")),
            ("next", Of(Text | Null, "The next page, as the ledger stood at this one"))
        );
        page.Type |= Null;
        return Record(
            ("verdict", ValueKind.Of(typeof(Verdict)).Schema()),
            ("summary", ListOf(Of(Text, "A sentence for people"))),
            ("fields", Described(cells, "Single values, by name")),
            (
                "tables",
                Described(MapOf(ListOf(MapOf(cells.AdditionalProperties!))), "Rows by table, with the command line's columns")
            ),
            ("warnings", ListOf(ValueKind.Text())),
            ("problems", ListOf(new OpenApiSchemaReference("Problem", document))),
            ("page", page)
        );
    }

    public static OpenApiSchema Refusal(OpenApiDocument document) =>
        Record(
            ("type", ValueKind.Text()),
            ("title", ValueKind.Text()),
            ("status", Of(Integer, "The HTTP status")),
            ("detail", Of(Text, "The first problem, in a sentence")),
            ("problems", ListOf(new OpenApiSchemaReference("Problem", document)))
        );

    public static OpenApiSchema Problem() =>
        Record(
            ("field", Of(Text | Null, "The parameter, term or column")),
            ("value", Of(Text | Null, "What it held")),
            ("file", Of(Text | Null, "The file in which it stands")),
            ("line", Of(Integer | Null, "Counted from 1")),
            ("fault", Of(Text, "What is wrong")),
            ("remedy", Of(Text, "What to do about it"))
        );

    private static OpenApiSchema Of(JsonSchemaType type, string description) => new() { Type = type, Description = description };

    private static OpenApiSchema ListOf(IOpenApiSchema item) => new() { Type = JsonSchemaType.Array, Items = item };

    private static OpenApiSchema MapOf(IOpenApiSchema value) =>
        new() { Type = JsonSchemaType.Object, AdditionalProperties = value };

    private static OpenApiSchema Record(params (string Name, OpenApiSchema Schema)[] members) =>
        new()
        {
            Type = JsonSchemaType.Object,
            Properties = members.ToDictionary(member => member.Name, IOpenApiSchema (member) => member.Schema),
        };

    private static OpenApiSchema Described(OpenApiSchema schema, string? description)
    {
        schema.Description = description;
        return schema;
    }
}
