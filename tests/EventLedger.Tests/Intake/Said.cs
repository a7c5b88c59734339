namespace EventLedger.Tests.Intake;

internal static class Said
{
    public static void Mentions(this string text, params string[] words) =>
        Assert.All(words, word => Assert.True(text.Contains(word, StringComparison.Ordinal), $"'{word}' is not in:\n{text}"));
}
