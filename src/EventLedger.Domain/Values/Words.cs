using System.Text.Json;

namespace EventLedger.Domain;

/// <summary>Enumerations as files and events spell them: <c>CashShell</c> is <c>cash-shell</c>.</summary>
public static class Words
{
    public static string Word<T>(this T value)
        where T : struct, Enum => Spelling<T>.Words[Array.IndexOf(Spelling<T>.Values, value)];

    public static IReadOnlyList<string> All<T>()
        where T : struct, Enum => Spelling<T>.Words;

    /// <summary>Ignores case, and takes a space or an underscore for a hyphen.</summary>
    public static T? Parse<T>(string text)
        where T : struct, Enum
    {
        var at = Array.IndexOf(Spelling<T>.Words, text.ToLowerInvariant().Replace(' ', '-').Replace('_', '-'));
        return at < 0 ? null : Spelling<T>.Values[at];
    }

    public static string Counted(int count, string noun, string? plural = null) =>
        $"{count.Plain()} {(count == 1 ? noun : plural ?? noun + "s")}";

    private static class Spelling<T>
        where T : struct, Enum
    {
        public static readonly T[] Values = Enum.GetValues<T>();
        public static readonly string[] Words = [.. Enum.GetNames<T>().Select(JsonNamingPolicy.KebabCaseLower.ConvertName)];
    }
}
