using System.Text.Json;
using EventLedger.Testing;

namespace EventLedger.Web.Tests;

/// <summary>What a release wrote or offered, as kept in tests/released.</summary>
internal static class Pinned
{
    public static string PathOf(string name) => Path.Combine(Checkout.Root, "tests", "released", name);

    public static JsonElement Json(string name) => JsonElement.Parse(File.ReadAllBytes(PathOf(name)));

    /// <summary>Each value with the way to it, such as "/levels/0/net = 1000".</summary>
    /// <param name="key">Names an item of a list. By default its place does.</param>
    public static IEnumerable<string> Leaves(JsonElement json, Func<JsonElement, string>? key = null, string path = "") =>
        json.ValueKind switch
        {
            JsonValueKind.Object => json.EnumerateObject()
                .SelectMany(member => Leaves(member.Value, key, $"{path}/{member.Name}")),
            JsonValueKind.Array => json.EnumerateArray()
                .SelectMany((item, at) => Leaves(item, key, $"{path}/{key?.Invoke(item) ?? at.Plain()}")),
            _ => [$"{path} = {json.ValueKind} {json}"],
        };
}
