namespace EventLedger.Formats.Input;

/// <summary>Euronext's list of equities: a row for each share on each of its venues, with that day's prices.</summary>
internal static class EquitiesList
{
    /// <summary>Venues that only trade shares listed elsewhere are left out: Global Equity Market, EuroTLX, Trading After Hours.</summary>
    private static readonly Dictionary<string, string> Markets = new Dictionary<string, string>
    {
        ["Euronext Amsterdam"] = "XAMS",
        ["Euronext Brussels"] = "XBRU",
        ["Euronext Dublin"] = "XDUB",
        ["Euronext Lisbon"] = "XLIS",
        ["Euronext Milan"] = "MTAA",
        ["Euronext Paris"] = "XPAR",
        ["Oslo Børs"] = "XOSL",
        ["Euronext Growth Brussels"] = "ALXB",
        ["Euronext Growth Dublin"] = "XESM",
        ["Euronext Growth Lisbon"] = "ALXL",
        ["Euronext Growth Milan"] = "EXGM",
        ["Euronext Growth Oslo"] = "MERK",
        ["Euronext Growth Paris"] = "ALXP",
        ["Euronext Access Brussels"] = "MLXB",
        ["Euronext Access Lisbon"] = "ENXL",
        ["Euronext Access Paris"] = "XMLI",
        ["Euronext Expand Oslo"] = "XOAS",
        ["Euronext Expert Market"] = "VPXB",
    }.ToDictionary(market => Spelling.Fold(market.Key), market => market.Value);

    public static Layout? LayoutOf(Sheet sheet, SheetRow header)
    {
        var at = Headers.Match(TableShape.Listing, header.Cells);
        if (
            TableShape.Listing.Missing(at).Any()
            || header.Places(cell => Headers.IsNameOf("country", cell)).Any()
            || !sheet.Below(header).Any(row => MicOf(row[at["market"]]) is not null)
        )
            return null;
        var traded = Find("lasttrademictime") ?? Find("lastdatetime");
        if (traded is not null)
            at["traded"] = traded.Value;
        if ((Find("closingpricedatetime") ?? traded) is { } date)
            at["date"] = date;
        // Three notes stand between the header and the first share.
        var notes = sheet.Below(header).TakeWhile(row => row.Filled == 1).Select(row => row.Line);
        return new(
            TableShape.Listing,
            header with
            {
                Line = notes.LastOrDefault(header.Line),
            },
            [new(at)],
            $"Euronext's list of equities, with {Layout.Spelt(header, at)}"
        )
        {
            HasGaps = true,
            UsualDates = DateOrder.DayFirst,
            OtherNumbers = [.. header.Places(Headers.IsOtherPrice)],
        };

        int? Find(string name) => header.Places(cell => Spelling.Fold(cell) == name).Cast<int?>().FirstOrDefault();
    }

    public static (List<ReadFact> Listed, List<DayOfCloses> Closes) Read(TableScan scan, Findings findings)
    {
        var (listed, days) = (new Dictionary<string, ReadFact>(), new SortedDictionary<LocalDate, DayOfCloses>());
        var passedOver = new SortedDictionary<string, int>(StringComparer.Ordinal);
        while (scan.MoveNext())
        {
            var row = scan.Row.Start(scan.Layout.Groups[0]);
            var market = row.Raw("market").ToString();
            if (MicOf(market) is not { } mic || listed.ContainsKey(row.Raw("isin").ToString()))
            {
                passedOver[market] = passedOver.GetValueOrDefault(market) + 1;
                continue;
            }
            var profile = ProfileOf(row, mic);
            var price = scan.IsGap(row.Raw("close")) || scan.IsGap(row.Raw("date")) ? null : PriceOf(row, profile.Instrument);
            if (!scan.Accepts(profile.Problems().Concat(price?.Problems() ?? []).Where(problem => problem.Field != "instrument")))
                continue;
            listed[profile.Instrument] = new(profile, row.Line);
            if (price is null)
                continue;
            days.TryAdd(price.Date, new(price.Date));
            days[price.Date].Add(price.Instrument, price.Close, price.Volume ?? DayOfCloses.NoVolume, row.Line);
        }
        if (passedOver.Count > 0)
            findings.Warn(
                $"Passed over rows that are not a share's own listing: {string.Join(", ", passedOver.Take(12).Select(market => $"{market.Value.Plain()} on '{market.Key}'"))}"
            );
        findings.Warn(
            "The list gives no country of incorporation, so a new instrument takes that of its ISIN. Check those in your indices"
        );
        return ([.. listed.Values], [.. days.Values]);
    }

    /// <summary>Of "Euronext Brussels, Paris", the first is the market of reference.</summary>
    private static string? MicOf(string market) => Markets.GetValueOrDefault(Spelling.Fold(market.Split(',')[0]));

    private static InstrumentProfile ProfileOf(Row row, string mic)
    {
        var isin = row.Upper("isin") ?? "";
        var country = Isin.IsValid(isin) ? isin[..2] : "XX";
        return new(
            isin,
            row.Text("name") ?? "",
            row.Currency("currency") ?? Currency.Euro,
            mic,
            country,
            Isin: isin,
            Ticker: row.Text("ticker")
        );
    }

    /// <summary>The volume is that of the last day with a trade, which need not be the day of the close.</summary>
    private static ClosingPrice PriceOf(Row row, string instrument)
    {
        var (date, traded) = (row.Date("date") ?? Dates.Latest, row.Date("traded"));
        return new(
            date,
            instrument,
            row.Number("close") ?? 1,
            traded == date ? row.Number("volume")
                : traded < date ? 0
                : null
        );
    }
}
