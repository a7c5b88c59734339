namespace EventLedger.Domain;

/// <summary>ISO 6166: two letters, nine letters or digits, and a check digit.</summary>
public static class Isin
{
    public static bool HasShape(string text) =>
        text.Length == 12
        && text.Take(2).All(char.IsAsciiLetterUpper)
        && text.All(c => char.IsAsciiLetterUpper(c) || char.IsAsciiDigit(c))
        && char.IsAsciiDigit(text[11]);

    public static bool IsValid(string text) => HasShape(text) && text[11] == CheckDigit(text[..11]);

    /// <summary>The Luhn digit, with letters counted as 10 to 35.</summary>
    public static char CheckDigit(string firstEleven)
    {
        var digits = string.Concat(firstEleven.Select(c => (char.IsAsciiDigit(c) ? c - '0' : c - 'A' + 10).Plain()));
        var sum = digits.Reverse().Select((c, i) => (c - '0') * (i % 2 == 0 ? 2 : 1)).Sum(n => n / 10 + n % 10);
        return (char)('0' + (10 - sum % 10) % 10);
    }
}
