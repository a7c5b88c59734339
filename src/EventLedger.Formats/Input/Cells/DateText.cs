using System.Globalization;
using System.Text.RegularExpressions;

namespace EventLedger.Formats.Input;

/// <summary>What a date's text can mean. Both readings are the same if it starts with the year or names the month.</summary>
/// <param name="Dotted">As in 01.02.2024, which no country writes with the month first.</param>
/// <param name="NearMidnight">22:00 UTC or later, or 23:00 at another offset, may be midnight of the next day at the exchange.</param>
/// <param name="YearFirst">A third reading of three short numbers. It is never taken, but can put the others in doubt.</param>
internal readonly partial record struct DateText(
    LocalDate? DayFirst,
    LocalDate? MonthFirst,
    bool Dotted = false,
    bool ShortYear = false,
    bool NearMidnight = false,
    LocalDate? YearFirst = null
)
{
    /// <summary>A year of two digits lies in the hundred years from this one.</summary>
    public const int FirstShortYear = 1970;

    private const int Longest = 60;

    private static readonly string[][] Months =
    [
        ["january", "janvier", "januari", "januar", "janner"],
        ["february", "fevrier", "februari", "februar"],
        ["march", "mars", "maart", "marz", "maerz", "mrt", "mrz"],
        ["april", "avril"],
        ["may", "mai", "mei"],
        ["june", "juin", "juni"],
        ["july", "juillet", "juli"],
        ["august", "aout", "augustus"],
        ["september", "septembre"],
        ["october", "octobre", "oktober"],
        ["november", "novembre"],
        ["december", "decembre", "dezember"],
    ];

    public bool IsDate => (DayFirst ?? MonthFirst) is not null;

    /// <summary>The order that this date proves, if any.</summary>
    public DateOrder? Proves =>
        DayFirst is null == MonthFirst is null ? null
        : DayFirst is null ? DateOrder.MonthFirst
        : DateOrder.DayFirst;

    [GeneratedRegex(
        @"(?:T|,?\s+)(?<hour>[012]?[0-9]):[0-5][0-9](?::[0-5][0-9](?:[.,][0-9]+)?)?\s*(?:[AP]M)?\s*(?:(?<utc>Z|UTC|GMT|\+00(?::?00)?)|(?<offset>[+-][0-9]{2}(?::?[0-9]{2})?)|[A-Z]{3,4})?$",
        RegexOptions.ExplicitCapture | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant,
        1000
    )]
    private static partial Regex TimeOfDay { get; }

    [GeneratedRegex(
        @"^(?:(?<y>[0-9]{4})(?<m>[0-9]{2})(?<d>[0-9]{2})|(?<y>[0-9]{4})(?<s>[-/.])(?<m>[0-9]{1,2})\k<s>(?<d>[0-9]{1,2})|(?<a>[0-9]{1,2})(?<s>[-/.]) ?(?<b>[0-9]{1,2})\k<s> ?(?<y>[0-9]{4}|[0-9]{2}))$",
        RegexOptions.ExplicitCapture,
        1000
    )]
    private static partial Regex InNumbers { get; }

    /// <summary>The name of the day may come first. It is not checked.</summary>
    [GeneratedRegex(
        @"^(?:\p{L}{2,10}\.?,?\s+)??(?:(?<d>[0-9]{1,2})(?:st|nd|rd|th|er)?[-/.\s]*(?<m>\p{L}{3,9})[-/.,\s]*(?<y>[0-9]{4}|[0-9]{2})|(?<m>\p{L}{3,9})[-/.\s]*(?<d>[0-9]{1,2})(?:st|nd|rd|th)?[-/.,\s]+(?<y>[0-9]{4}|[0-9]{2})|(?<y>[0-9]{4})[-/.\s](?<m>\p{L}{3,9})[-/.\s](?<d>[0-9]{1,2}))$",
        RegexOptions.ExplicitCapture,
        1000
    )]
    private static partial Regex InWords { get; }

    public static LocalDate? Iso(ReadOnlySpan<char> text) =>
        text is [_, _, _, _, '-', _, _, '-', _, _] ? Day(Whole(text[..4]), Whole(text[5..7]), Whole(text[8..])) : null;

    public static DateText Read(ReadOnlySpan<char> text)
    {
        if (Iso(text) is { } iso)
            return new(iso, iso);
        if (text.Length is < 6 or > Longest || !text.ContainsAnyInRange('0', '9'))
            return default;
        var date = text.ToString();
        if (!text.Contains(':') || TimeOfDay.Match(date) is not { Success: true } time)
            return ReadDay(date);
        return ReadDay(date[..time.Index]) with
        {
            NearMidnight =
                Whole(time.Groups["hour"].ValueSpan)
                >= (
                    time.Groups["utc"].Success ? 22
                    : time.Groups["offset"].Success ? 23
                    : int.MaxValue
                ),
        };
    }

    private static DateText ReadDay(string text)
    {
        var match = text.Any(char.IsLetter) ? InWords.Match(text) : InNumbers.Match(text);
        if (!match.Success)
            return default;
        var shortYear = match.Groups["y"].Length == 2;
        var year = shortYear ? FullYear(Part("y")) : Part("y");
        if (match.Groups["a"].Success)
            return new(
                Day(year, Part("b"), Part("a")),
                Day(year, Part("a"), Part("b")),
                match.Groups["s"].Value == ".",
                shortYear,
                YearFirst: shortYear && match.Groups["a"].Length == 2 ? Day(FullYear(Part("a")), Part("b"), Part("y")) : null
            );
        var day = Day(year, Part("m") is > 0 and var month ? month : MonthNamed(match.Groups["m"].Value), Part("d"));
        return new(day, day, ShortYear: shortYear);

        int Part(string name) => Whole(match.Groups[name].ValueSpan);
    }

    private static int FullYear(int year) => FirstShortYear + (year + 100 - FirstShortYear % 100) % 100;

    /// <summary>0 unless the word starts the name of exactly one month: "jui" is June or July.</summary>
    private static int MonthNamed(string word)
    {
        var start = Spelling.Fold(word);
        var months = Months
            .Index()
            .Where(month => Array.Exists(month.Item, name => name.StartsWith(start, StringComparison.Ordinal)));
        return months.ToList() is [var only] ? only.Index + 1 : 0;
    }

    private static int Whole(ReadOnlySpan<char> digits) =>
        int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : 0;

    private static LocalDate? Day(int year, int month, int day) =>
        year > 0 && month is >= 1 and <= 12 && day >= 1 && day <= CalendarSystem.Iso.GetDaysInMonth(year, month)
            ? new LocalDate(year, month, day)
            : null;
}
