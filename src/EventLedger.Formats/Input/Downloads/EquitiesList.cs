namespace EventLedger.Formats.Input;

/// <summary>Euronext's list of equities: a row for each share on each of its venues, with that day's prices.</summary>
internal static class EquitiesList
{
    private const int MostNamed = 30;

    /// <summary>Venues that only trade shares listed elsewhere are left out: Global Equity Market, EuroTLX, Trading After Hours.</summary>
    private static readonly (string Name, string Mic, string Country)[] Markets =
    [
        ("Euronext Amsterdam", "XAMS", "NL"),
        ("Euronext Brussels", "XBRU", "BE"),
        ("Euronext Dublin", "XDUB", "IE"),
        ("Euronext Lisbon", "XLIS", "PT"),
        ("Euronext Milan", "MTAA", "IT"),
        ("Euronext Paris", "XPAR", "FR"),
        ("Oslo Børs", "XOSL", "NO"),
        ("Euronext Growth Brussels", "ALXB", "BE"),
        ("Euronext Growth Dublin", "XESM", "IE"),
        ("Euronext Growth Lisbon", "ALXL", "PT"),
        ("Euronext Growth Milan", "EXGM", "IT"),
        ("Euronext Growth Oslo", "MERK", "NO"),
        ("Euronext Growth Paris", "ALXP", "FR"),
        ("Euronext Access Brussels", "MLXB", "BE"),
        ("Euronext Access Lisbon", "ENXL", "PT"),
        ("Euronext Access Paris", "XMLI", "FR"),
        ("Euronext Expand Oslo", "XOAS", "NO"),
        ("Euronext Expert Market", "VPXB", "BE"),
    ];

    private static readonly Dictionary<string, string> MicsByName = Markets.ToDictionary(
        market => Spelling.Fold(market.Name),
        market => market.Mic
    );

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
        var (listed, days) = (new List<ReadFact>(), new SortedDictionary<LocalDate, DayOfCloses>());
        var shares = Listings(scan, findings).GroupBy(listing => listing.Profile.Instrument).Select(Named).ToList();
        foreach (var (profile, price, line) in shares.SelectMany(listings => listings).OrderBy(listing => listing.Line))
        {
            listed.Add(new(profile, line));
            if (price is null)
                continue;
            days.TryAdd(price.Date, new(price.Date));
            days[price.Date].Add(profile.Instrument, price.Close, price.Volume, line);
        }
        if (
            scan.Layout.Groups[0].At.TryGetValue("close", out var column)
            && Spelling.Fold(scan.Layout.Header[column]) is "last" or "lastprice"
        )
            findings.Warn(
                "It has last prices and no closing prices. They are closes only if it was fetched after the markets had shut"
            );
        var byTicker = listed.Select(fact => (InstrumentProfile)fact.Fact).Where(profile => profile.Isin is null).ToList();
        if (byTicker.Count > 0)
            findings.Warn(
                "These listings share their ISIN with one on another market, so they go by their tickers: "
                    + string.Join(", ", byTicker.Take(MostNamed).Select(profile => profile.Instrument))
            );
        findings.Warn(
            "The list gives no country of incorporation, so a new instrument takes that of its ISIN. Check those in your indices"
        );
        return (listed, [.. days.Values]);
    }

    private static List<Listing> Listings(TableScan scan, Findings findings)
    {
        var listings = new List<Listing>();
        var passedOver = new SortedDictionary<string, int>(StringComparer.Ordinal);
        while (scan.MoveNext())
        {
            var row = scan.Row.Start(scan.Layout.Groups[0]);
            var market = row.Raw("market").ToString();
            if (MicOf(market) is not { } mic)
            {
                passedOver[market] = passedOver.GetValueOrDefault(market) + 1;
                continue;
            }
            var profile = ProfileOf(row, mic);
            var price = scan.IsGap(row.Raw("close")) || scan.IsGap(row.Raw("date")) ? null : PriceOf(row, profile.Instrument);
            if (scan.Accepts(profile.Problems().Concat(price?.Problems() ?? []).Where(problem => problem.Field != "instrument")))
                listings.Add(new(profile, price, row.Line));
        }
        var counts = passedOver.Take(MostNamed).Select(market => $"{market.Value.Plain()} on '{market.Key}'");
        if (passedOver.Count > 0)
            findings.Warn($"Passed over rows of venues that are not known to list shares: {string.Join(", ", counts)}");
        return listings;
    }

    /// <summary>
    /// Of several listings of one share, the ISIN goes to the one at home, or else to the only one with a close. The others go by
    /// ticker, because their prices differ and may be in another currency.
    /// </summary>
    private static List<Listing> Named(IEnumerable<Listing> ofOneShare)
    {
        var all = ofOneShare.DistinctBy(listing => (listing.Profile, listing.Price)).ToList();
        var main =
            all is [var only] ? only
            : all.FindAll(listing => HomeOf(listing.Profile.Market) == listing.Profile.Country) is [var home] ? home
            : all.FindAll(listing => listing.Price is not null) is [var priced] ? priced
            : null;
        return [.. all.Select(listing => listing == main ? listing : ByTicker(listing))];
    }

    private static Listing ByTicker(Listing listing) =>
        listing with
        {
            Profile = listing.Profile with
            {
                Instrument = listing.Profile.Ticker ?? $"{listing.Profile.Isin}.{listing.Profile.Market}",
                Isin = null,
            },
        };

    private static bool IsTimeAlone(ReadOnlySpan<char> text) => text is [_, _, ':', _, _];

    private static string HomeOf(string mic) => Array.Find(Markets, market => market.Mic == mic).Country;

    /// <summary>Of "Euronext Brussels, Paris", the first is the market of reference.</summary>
    private static string? MicOf(string market) => MicsByName.GetValueOrDefault(Spelling.Fold(market.Split(',')[0]));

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
        // During a session, that day's trades have a time and no date.
        var (date, traded) = (row.Date("date") ?? Dates.Latest, IsTimeAlone(row.Raw("traded")) ? null : row.Date("traded"));
        return new(
            date,
            instrument,
            row.Number("close") ?? 1,
            traded == date ? row.Number("volume")
                : traded < date ? 0
                : null
        );
    }

    private sealed record Listing(InstrumentProfile Profile, ClosingPrice? Price, int Line);
}
