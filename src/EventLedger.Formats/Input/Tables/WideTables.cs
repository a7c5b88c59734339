namespace EventLedger.Formats.Input;

/// <summary>Tables with a row for each day and a column for each instrument, currency or country.</summary>
internal static class WideTables
{
    /// <summary>Many tickers are three capitals too, so only real currencies make an unnamed table one of rates.</summary>
    private static readonly HashSet<string> Currencies =
    [
        .. "AUD BGN BRL CAD CHF CNY CYP CZK DKK EEK EUR GBP HKD HRK HUF IDR ILS INR ISK JPY KRW LTL LVL MTL".Split(' '),
        .. "MXN MYR NOK NZD PHP PLN ROL RON RUB SEK SGD SIT SKK THB TRL TRY USD ZAR".Split(' '),
    ];

    /// <summary>In a file's name, these say that its numbers are not closes.</summary>
    private static readonly string[] OtherMeasures =
        "volume turnover dividend split share float weight cap return open high low adj level".Split(' ');

    /// <summary>The rows above the first that starts with a date.</summary>
    public static List<SheetRow> Heading(Sheet sheet)
    {
        var heading = sheet.Head.TakeWhile(row => !row.HasDateAt(0) || row.Filled == 1).ToList();
        return heading.Count < sheet.Head.Count ? heading : [];
    }

    /// <summary>pandas writes the name of the dates on a row of its own, under the other headers.</summary>
    public static bool IsDateLabel(SheetRow row) => row.Cells is [var only] && Headers.IsNameOf("date", only);

    public static Layout? LayoutOf(Sheet sheet, Findings findings)
    {
        if (HeaderOf(sheet) is not { } header || !HoldsNumbers(sheet, header))
            return null;
        var columns = header.Places(cell => cell.Length > 0).Where(at => at > 0).ToList();
        var names = columns.ConvertAll(at => header[at]);
        if (
            names.Count == 0
            || 2 * names.Count(name => Headers.IsKnown(name)) >= names.Count
            || ShapeOf(sheet, names, findings) is not { } shape
        )
            return null;

        foreach (var twice in names.CountBy(name => name).Where(name => name.Value > 1))
            findings.Add(new("It is there twice", "Keep the one that is meant", "column", twice.Key), header.Line);
        var (subject, value) = (shape.Columns[1].Name, shape.Columns[2].Name);
        var groups = columns.ConvertAll(at =>
            new ColumnGroup(new Dictionary<string, int> { ["date"] = 0, [value] = at }).With(subject, header[at])
        );
        var words = $"{shape.Name}, wide, with a column for each {subject} ({names.Count.Plain()} from '{names[0]}')";
        if (shape == TableShape.Rates)
        {
            var series = IsEcbs(sheet, names) ? RateSeries.Reference : RateSeries.Closing;
            groups = groups.ConvertAll(group => group.With("series", series.Word()));
            words += $", as {(series == RateSeries.Reference ? "the ECB's reference" : "closing")} rates per euro";
        }
        return new(shape, header, groups, words)
        {
            HasGaps = true,
            OwnForm = sheet.Separator == ',' && sheet.Below(header).All(row => DateText.Iso(row[0]) is not null),
        };
    }

    private static SheetRow? HeaderOf(Sheet sheet) =>
        Heading(sheet) switch
        {
            [.., var names, var label] when IsDateLabel(label) => names with { Line = label.Line },
            [.., var header] when header[0].Length == 0 || Headers.IsNameOf("date", header[0]) => header,
            _ => null,
        };

    /// <summary>A long table with misspelt headers has a column of text, and a wide one has none.</summary>
    private static bool HoldsNumbers(Sheet sheet, SheetRow header) =>
        Enumerable
            .Range(1, Math.Max(0, header.Cells.Count - 1))
            .All(at =>
                sheet
                    .Below(header)
                    .Any(row => Spelling.IsNoValue(row[at], inText: false) || NumberText.LooksLikeOne(row[at].TrimEnd('%', ' ')))
            );

    private static TableShape? ShapeOf(Sheet sheet, List<string> names, Findings findings)
    {
        if (sheet.Named is { } named)
            return named.Kind is FactKind.Close or FactKind.Rate or FactKind.Shares or FactKind.FreeFloat or FactKind.Tax
                ? named
                : null;
        if (names.TrueForAll(Currencies.Contains) || IsEcbs(sheet, names))
            return TableShape.Rates;
        var words = sheet.Names.SelectMany(name => name.ToLowerInvariant().Split(' ', '-', '_', '.'));
        if (words.Any(word => Array.Exists(OtherMeasures, other => word.StartsWith(other, StringComparison.Ordinal))))
            throw new UnreadableException(
                "It is a wide table, and its name suggests that it does not hold closes",
                "Start its name with what it holds: prices, rates, shares, free-float or tax"
            );
        findings.Warn(
            "It does not say what its numbers are, so they are taken for closes. Start its name with prices to confirm that"
        );
        return TableShape.Prices;
    }

    /// <summary>The ECB's files start with the dollar and the yen, and have some thirty currencies.</summary>
    private static bool IsEcbs(Sheet sheet, List<string> names) =>
        (names is ["USD", "JPY", ..] && names.Count >= 15)
        || sheet.Names.Any(name => name.StartsWith("eurofxref", StringComparison.OrdinalIgnoreCase));
}
