using System.Text;

namespace EventLedger.Formats.Input;

internal static class Spelling
{
    private const string Accented = "àáâãäåçèéêëìíîïñòóôõöøùúûü";
    private const string Unaccented = "aaaaaaceeeeiiiinoooooouuuu";

    /// <summary>Lower-case letters and digits only, without accents, so that "Ex-Date" and "ex_date" are one name.</summary>
    public static string Fold(ReadOnlySpan<char> text)
    {
        var folded = new StringBuilder(text.Length);
        foreach (var c in text)
        {
            var lower = char.ToLowerInvariant(c);
            if (char.IsLetterOrDigit(lower))
                folded.Append(Accented.IndexOf(lower, StringComparison.Ordinal) is >= 0 and var at ? Unaccented[at] : lower);
        }
        return folded.ToString();
    }

    /// <summary>Text that looks the same is the same: no-break spaces, unseen marks and accents typed apart make no second name.</summary>
    public static string Tidy(ReadOnlySpan<char> text)
    {
        if (Ascii.IsValid(text))
            return text.ToString();
        var tidy = new StringBuilder(text.Length);
        foreach (var rune in text.EnumerateRunes())
        {
            if (rune.Value is not (0xAD or 0x200B or 0x200E or 0x200F or 0x2060 or 0xFEFF or 0xFFFE))
                tidy.Append(rune.Value is 0xA0 or 0x202F ? " " : rune.ToString());
        }
        return tidy.ToString().Trim().Normalize();
    }

    /// <summary>The known name that is one slip away, or two for a long name. Two letters swapped count as one slip.</summary>
    public static string? Nearest(string text, IEnumerable<string> known)
    {
        var folded = Fold(text);
        return known.FirstOrDefault(name => IsNear(folded, Fold(name)));
    }

    private static bool IsNear(string text, string name) =>
        Math.Abs(text.Length - name.Length) <= 2
        && (
            Fastenshtein.Levenshtein.Distance(text, name) is var distance && distance <= (name.Length >= 8 ? 2 : 1)
            || (distance == 2 && text.Order().SequenceEqual(name.Order()))
        );

    /// <summary>A blank, or a word for no value. NA is one only where it cannot be Namibia or a ticker.</summary>
    public static bool IsNoValue(ReadOnlySpan<char> text, bool inText) =>
        text.Length == 0
        || (
            text.Length <= 4
            && !char.IsAsciiDigit(text[0])
            && (
                text is "-" or "'-" or "--" or "\u2013" or "\u2014" or "#N/A" or "#NV" or "#N/B"
                || Is(text, "null")
                || Is(text, "n/a")
                || Is(text, "n.a.")
                || (!inText && (Is(text, "na") || Is(text, "nan") || Is(text, "nat") || Is(text, "none")))
            )
        );

    public static bool? YesOrNo(string text) =>
        Fold(text) switch
        {
            "yes" or "y" or "true" or "oui" or "vrai" or "ja" or "waar" or "wahr" => true,
            "no" or "n" or "false" or "non" or "faux" or "nee" or "onwaar" or "nein" or "falsch" => false,
            _ => text is "1" or "0" ? text == "1" : null,
        };

    private static bool Is(ReadOnlySpan<char> text, string word) => text.Equals(word, StringComparison.OrdinalIgnoreCase);
}
