using System.Text.RegularExpressions;

namespace EventLedger.Formats.Input;

/// <summary>Finds out which instrument a download is about: from the file, the user's option, or the file's name.</summary>
/// <param name="Alone">It is the only file, so the option is meant for it even if it names an instrument itself.</param>
internal sealed partial record DownloadInstrument(string? Option, bool Alone)
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;

    /// <summary>What sites and people add to a ticker when they name a file.</summary>
    [GeneratedRegex(
        @"(?<![\p{L}0-9.])(prices?|closes?|quotes?|histor\p{L}*|data|données|daten|gegevens|dividends?|daily|weekly|monthly|stock|download|export|table|sheet[0-9]*|cours|koers(en)?|kurse?|[0-9]{4}(-?[0-9]{2}){0,2}|\([0-9]+\))(?![\p{L}0-9.])",
        AnyCase,
        1000
    )]
    private static partial Regex Filler { get; }

    /// <summary>A ticker, alone or before words in lower case. AIR FRANCE is a name, and AIR is another company's ticker.</summary>
    [GeneratedRegex(
        @"^(?<id>[\p{L}0-9^]{1,12}(-[A-Z]{1,2})?(\.\p{L}{1,3})?)$|^(?<id>[A-Z0-9^]{1,12}(-[A-Z]{1,2})?(\.[A-Z]{1,3})?)[-_][a-z][-_a-z0-9]*$",
        RegexOptions.ExplicitCapture,
        1000
    )]
    private static partial Regex Ticker { get; }

    public static string? IsinIn(IEnumerable<string> texts) =>
        texts.SelectMany(text => text.Split(' ', '-', '_', '.', ':', '(', ')', ',')).Where(Isin.IsValid).Distinct().ToList()
            is [var only]
            ? only
            : null;

    /// <summary>The instrument, and in words where it comes from.</summary>
    public (string Id, string Source) Of(Sheet sheet, string? inFile, Findings findings)
    {
        if (Option is not null && (Alone || inFile is null))
        {
            if (inFile is not null && inFile != Option)
                findings.Warn($"It names {inFile}, and is read as {Option} because of --instrument");
            return (Option, "from --instrument");
        }
        if (inFile is not null)
            return (inFile, "from the file");
        return (IsinIn(sheet.Names) ?? TickerIn(sheet.Names[^1])) is { } named
            ? (named, "from the file's name")
            : throw new UnreadableException(
                "It does not say which instrument it is about",
                "Give --instrument ID, or add a column instrument"
            );
    }

    private static string? TickerIn(string name) =>
        Ticker.Match(Filler.Replace(name, "").Trim(' ', '-', '_')) is { Success: true } match ? match.Groups["id"].Value : null;
}
