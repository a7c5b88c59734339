namespace EventLedger.Formats.Input;

/// <summary>One instrument's closes or dividends, a row a day, as Euronext, Yahoo, Investing.com and data vendors give them.</summary>
internal static class PriceHistory
{
    public const string MayBeAdjusted =
        "It looks like yfinance's, and has no Adj Close, so its closes are probably adjusted for dividends already. "
        + "Download it with auto_adjust=False";

    public static List<Layout> LayoutsOf(Sheet sheet, SheetRow header, DownloadInstrument instrument, Findings findings)
    {
        var (prices, dividends) = (
            Headers.Match(TableShape.Prices, header.Cells),
            Headers.Match(TableShape.Dividends, header.Cells)
        );
        var hasAdjusted = header.Places(Headers.IsAdjustedClose).Any();
        if (hasAdjusted && !prices.ContainsKey("close"))
            throw OnlyAdjusted(header);
        var hasCloses = prices.ContainsKey("date") && prices.ContainsKey("close") && !prices.ContainsKey("instrument");
        var hasDividends = dividends.ContainsKey("ex_date") && dividends.ContainsKey("dividend");
        if ((!hasCloses && !hasDividends) || (hasCloses && HasColumnOfIds(sheet, header)))
            return [];
        if (hasCloses && !hasAdjusted && header.Places(cell => Spelling.Fold(cell) == "stocksplits").Any())
            findings.Warn(MayBeAdjusted);

        if (hasCloses && LastSplit(sheet, header) is { } line)
            findings.Warn(
                $"It shows a split on line {line.Plain()}. Such downloads divide all earlier closes by it, so those are not as traded"
            );

        (string Id, string Source)? about = dividends.ContainsKey("instrument")
            ? null
            : instrument.Of(sheet, IsinInTitle(sheet, header), findings);
        List<Layout> layouts = [];
        if (hasCloses)
            layouts.Add(LayoutOf(TableShape.Prices, prices));
        if (hasDividends)
            layouts.Add(LayoutOf(TableShape.Dividends, dividends));
        return layouts;

        Layout LayoutOf(TableShape shape, Dictionary<string, int> at)
        {
            var layout = OwnTables.Described(shape, sheet, header, at, findings);
            var unread = OwnTables.Unread(shape, header, at, findings).Select(name => $"'{name}'").ToList();
            return layout with
            {
                Groups = about is { } one ? [layout.Groups[0].With("instrument", one.Id)] : layout.Groups,
                InWords =
                    layout.InWords
                    + (unread.Count > 0 ? $" (not {string.Join(", ", unread.Take(12))})" : "")
                    + (about is { } named ? $"; instrument {named.Id}, {named.Source}" : ""),
                Header = Completed(sheet, header),
                HasGaps = true,
                UsualDates = UsualDates(sheet, header),
            };
        }
    }

    /// <summary>Euronext puts the day first unless it is asked not to, which the period in its title then shows.</summary>
    public static DateOrder? UsualDates(Sheet sheet, SheetRow header)
    {
        if (!IsEuronexts(sheet, header))
            return null;
        var period = sheet
            .Above(header)
            .SelectMany(title => title[0].Split(' '))
            .Select(word => DateText.Iso(word))
            .OfType<LocalDate>()
            .ToList();
        bool Fits(Func<DateText, LocalDate?> reading) =>
            period is [var first, var last]
            && sheet.Below(header).Select(row => reading(DateText.Read(row[0]))).All(day => day >= first && day <= last);
        return Fits(date => date.MonthFirst) && !Fits(date => date.DayFirst) ? DateOrder.MonthFirst : DateOrder.DayFirst;
    }

    /// <summary>Some of Euronext's histories have an average price after the turnover, and no header for it.</summary>
    public static SheetRow Completed(Sheet sheet, SheetRow header) =>
        IsEuronexts(sheet, header) && sheet.Separator != ',' && header.Cells[^1] == "Turnover"
            ? header with
            {
                Cells = [.. header.Cells, "vwap"],
            }
            : header;

    public static UnreadableException OnlyAdjusted(SheetRow header) =>
        new(
            "It has adjusted closes only, and the ledger needs the prices as they were traded",
            "Fetch it again with the Close column",
            header.Line
        );

    private static bool IsEuronexts(Sheet sheet, SheetRow header) =>
        IsinInTitle(sheet, header) is not null && header.Cells.Contains("Number of Shares");

    private static int? LastSplit(Sheet sheet, SheetRow header)
    {
        if (header.Places(cell => Spelling.Fold(cell) == "stocksplits").ToList() is not [var column])
            return null;
        using var rows = sheet.Open();
        int? line = null;
        while (rows.MoveNext())
            line = rows.Line > header.Line && rows[column].ContainsAnyInRange('1', '9') ? rows.Line : line;
        return line;
    }

    private static string? IsinInTitle(Sheet sheet, SheetRow header) =>
        DownloadInstrument.IsinIn(sheet.Above(header).SelectMany(title => title.Cells));

    /// <summary>A long table whose column of instruments has an unknown name must not be read as one instrument's.</summary>
    private static bool HasColumnOfIds(Sheet sheet, SheetRow header) =>
        header.Places(cell => !Headers.IsKnown(cell) && Spelling.Nearest(cell, ["instrument"]) is not null).Any()
        || header
            .Places(cell => !Headers.IsKnown(cell))
            .Any(at => sheet.Below(header).Select(row => row[at]).Where(IsId).Distinct().Skip(1).Any());

    private static bool IsId(string cell) =>
        cell is [var first, ..] && char.IsLetter(first) && !Spelling.IsNoValue(cell, inText: false);
}
