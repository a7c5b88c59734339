using System.Text.Json;
using Microsoft.OpenApi;

namespace EventLedger.Web;

/// <summary>One input of a request, under its name in the API.</summary>
internal sealed record Member(string Name, Type Type, bool Required = false)
{
    private Type? Item =>
        Type.IsGenericType && Type.GetGenericTypeDefinition() == typeof(IReadOnlyList<>) ? Type.GetGenericArguments()[0] : null;

    public bool IsFile => (Item ?? Type) == typeof(InputFile);

    /// <summary>What a list or a map is when it is left out. Null for anything else.</summary>
    public object? Empty =>
        IsMap ? new Dictionary<string, string>()
        : Item is { } item ? Array.CreateInstance(item, 0)
        : null;

    private bool IsMap => Type == typeof(IReadOnlyDictionary<string, string>);

    public static string NameOf(string member) => JsonNamingPolicy.SnakeCaseLower.ConvertName(member);

    public Outcome<Value> Read(Given given)
    {
        if (IsMap)
            return given.Map is { } map
                ? new Value(map)
                : new Problem("It is not an object", "Give names and values in braces", Name);
        if (IsFile)
        {
            return given.Files switch
            {
                [] => new Problem("It is not a file", "Send it as multipart/form-data", Name),
                var files when Item is not null => new Value(files.ToArray()),
                [var file] => new Value(file),
                _ => new Problem("It is given more than once", "Send one file", Name),
            };
        }
        var kind = ValueKind.Of(Item ?? Type);
        Outcome<Value> Parse(string text) =>
            kind.Parse(text) is { } value
                ? new Value(value)
                : new Problem("It cannot be read", $"Give {kind.Expected}", Name, text);
        if (given.Map is not null || given.Files.Count > 0 || (Item is null && given.Texts.Count != 1))
            return new Problem("It is not a single value", $"Give {kind.Expected}, once", Name);
        return Item is null
            ? Parse(given.Texts[0])
            : given.Texts.Select(Parse).All().Then<Value>(items => new Value(Typed(items)));
    }

    public OpenApiSchema Schema()
    {
        if (IsMap)
            return new() { Type = JsonSchemaType.Object, AdditionalProperties = ValueKind.Text() };
        var one = IsFile ? ValueKind.Text("binary") : ValueKind.Of(Item ?? Type).Schema();
        return Item is null ? one : new() { Type = JsonSchemaType.Array, Items = one };
    }

    private Array Typed(List<Value> items)
    {
        var array = Array.CreateInstance(Item!, items.Count);
        Array.Copy(items.Select(item => item.Content).ToArray(), array, items.Count);
        return array;
    }
}

/// <summary>What was read. A bare object could not be told from a refusal.</summary>
internal sealed record Value(object Content);
