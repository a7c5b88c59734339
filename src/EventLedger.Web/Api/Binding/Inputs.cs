using System.Security.Cryptography;
using System.Text.Json;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.Primitives;

namespace EventLedger.Web;

/// <summary>What was sent under one name, not yet read as any type.</summary>
internal sealed record Given(IReadOnlyList<string> Texts)
{
    public Dictionary<string, string>? Map { get; init; }

    public IReadOnlyList<InputFile> Files { get; init; } = [];
}

/// <summary>All that a request brings in its path, its query and its body.</summary>
internal sealed class Inputs
{
    private static readonly JsonDocumentOptions Strict = new()
    {
        MaxDepth = RequestLimits.JsonDepth,
        AllowDuplicateProperties = false,
    };

    private readonly SortedDictionary<string, Given> given = new(StringComparer.Ordinal);
    private readonly List<Problem> problems = [];

    /// <exception cref="BadHttpRequestException">The body is too large, or of the wrong type.</exception>
    public static async Task<Inputs> Of(HttpContext http, bool takesFiles)
    {
        var (inputs, request) = (new Inputs(), http.Request);
        // Routing decodes all but the slash, which an id may hold.
        foreach (var (name, value) in request.RouteValues)
            inputs.Add(name, new([((string)value!).Replace("%2F", "/", StringComparison.OrdinalIgnoreCase)]));
        inputs.Add(request.Query);
        if (!http.Features.GetRequiredFeature<IHttpRequestBodyDetectionFeature>().CanHaveBody)
            return inputs;

        var (most, type) = takesFiles
            ? (RequestLimits.UploadBytes, "multipart/form-data")
            : (RequestLimits.JsonBytes, "application/json");
        http.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = most;
        if (request.GetTypedHeaders().ContentType?.MediaType.Equals(type, StringComparison.OrdinalIgnoreCase) != true)
            throw new BadHttpRequestException(
                $"This route takes a body of type {type}",
                StatusCodes.Status415UnsupportedMediaType
            );
        await (takesFiles ? inputs.ReadForm(request) : inputs.ReadJson(request));
        return inputs;
    }

    /// <summary>For a route that reads its body itself, or has none.</summary>
    public static Inputs OfQuery(HttpRequest request)
    {
        var inputs = new Inputs();
        inputs.Add(request.Query);
        return inputs;
    }

    public void Rename(string from, string to)
    {
        if (given.Remove(from, out var value))
            Add(to, value);
    }

    /// <summary>Each member's value, or every fault at once. A name that is not known is a fault: it may be a mistyped dry_run.</summary>
    public Outcome<Dictionary<string, object>> Read(IReadOnlyList<Member> members)
    {
        var (values, faults) = (new Dictionary<string, object>(), problems.ToList());
        foreach (var member in members)
        {
            if (!given.TryGetValue(member.Name, out var sent))
                faults.AddRange(member.Required ? [new Problem("It is missing", "Give it", member.Name)] : []);
            else if (member.Read(sent).Refused(out var refusal, out var value))
                faults.AddRange(refusal.Problems);
            else
                values[member.Name] = value.Content;
        }
        var known = members.Select(member => member.Name).ToList();
        faults.AddRange(
            given
                .Keys.Except(known)
                .Select(name => new Problem("This route has no such parameter", $"Use {string.Join(", ", known)}", name))
        );
        return faults.Count > 0 ? new Refusal(faults) : values;
    }

    /// <summary>A hash that is the same for the same request, whatever its order, spacing and multipart boundary.</summary>
    public string Fingerprint(string route, IEnumerable<Member> members)
    {
        static string[] Contents(InputFile file)
        {
            using var content = file.Open();
            return [file.Name, Convert.ToHexString(SHA256.HashData(content))];
        }
        var sent = given
            .Where(one => members.Any(member => member.Name == one.Key))
            .Select(one =>
                new object?[]
                {
                    one.Key,
                    one.Value.Texts,
                    one.Value.Map?.OrderBy(pair => pair.Key, StringComparer.Ordinal),
                    one.Value.Files.Select(Contents),
                }
            );
        return Convert.ToHexStringLower(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(new object[] { route, sent })));
    }

    /// <summary>A number stays the digits that were sent.</summary>
    private static string? Text(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.String => value.GetString(),
            JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => value.GetRawText(),
            _ => null,
        };

    private void Add(IEnumerable<KeyValuePair<string, StringValues>> pairs)
    {
        foreach (var (name, values) in pairs)
            Add(name, new([.. values.OfType<string>()]));
    }

    private void Add(string name, Given value)
    {
        if (!given.TryAdd(name, value))
            problems.Add(new("It is given in two places", "Give it once", name));
    }

    private async Task ReadForm(HttpRequest request)
    {
        try
        {
            var limits = new FormOptions
            {
                ValueCountLimit = RequestLimits.UploadParts,
                ValueLengthLimit = (int)RequestLimits.JsonBytes,
                MultipartBodyLengthLimit = RequestLimits.UploadBytes,
            };
            var form = await new FormFeature(request, limits).ReadFormAsync(request.HttpContext.RequestAborted);
            Add(form);
            foreach (var files in form.Files.GroupBy(file => file.Name))
                Add(
                    files.Key,
                    new([]) { Files = [.. files.Select(file => new InputFile(file.FileName, file.Length, file.OpenReadStream))] }
                );
            problems.AddRange(form.Files.Select(file => Checks.Text(file.Name, file.FileName)).OfType<Problem>());
        }
        catch (Exception fault) when (fault is InvalidDataException or IOException and not BadHttpRequestException)
        {
            throw new BadHttpRequestException(
                $"The body is not a whole form of at most {RequestLimits.UploadParts.Plain()} parts",
                fault
            );
        }
    }

    private async Task ReadJson(HttpRequest request)
    {
        try
        {
            using var body = await JsonDocument.ParseAsync(request.Body, Strict, request.HttpContext.RequestAborted);
            foreach (
                var member in body.RootElement.EnumerateObject().Where(member => member.Value.ValueKind != JsonValueKind.Null)
            )
                AddJson(member.Name, member.Value);
        }
        // The second is thrown for a body that is not an object, and for text that is not Unicode.
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            var where = fault is JsonException { LineNumber: { } line } ? $" (line {(line + 1).Plain()})" : "";
            throw new BadHttpRequestException(
                $"The body is not a JSON object in UTF-8 with each name once and at most {RequestLimits.JsonDepth.Plain()} levels{where}",
                fault
            );
        }
    }

    private void AddJson(string name, JsonElement value)
    {
        var named = value.ValueKind == JsonValueKind.Object ? value.EnumerateObject().ToList() : null;
        List<JsonElement> items = named?.ConvertAll(one => one.Value)
            ?? (value.ValueKind == JsonValueKind.Array ? [.. value.EnumerateArray()] : [value]);
        if (items.Exists(item => Text(item) is null))
            problems.Add(new("It holds a null, a list or an object", "Give only texts and numbers in it", name));
        else if (named is null)
            Add(name, new(items.ConvertAll(item => Text(item)!)));
        else
            Add(name, new([]) { Map = named.ToDictionary(one => one.Name, one => Text(one.Value)!) });
    }
}
