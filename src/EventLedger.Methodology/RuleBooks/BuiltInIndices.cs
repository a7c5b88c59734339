namespace EventLedger.Methodology;

/// <summary>The indices of the rule books' reference tables. A ledger records a definition when it launches the index.</summary>
public static class BuiltInIndices
{
    private static readonly ValueList<string> Eurozone =
    [
        "XWBO",
        "XBRU",
        "XHEL",
        "XPAR",
        "XETR",
        "XDUB",
        "MTAA",
        "XLUX",
        "XAMS",
        "XLIS",
        "XMAD",
    ];
    private static readonly ValueList<string> Europe = [.. Eurozone, "XCSE", "XOSL", "XSTO", "XSWX", "XLON"];

    public static IReadOnlyList<IndexDefinition> All { get; } =
    [
        Aex("AEX", "AEX", new("NL0000000107", "AEXNR", "AEXGR", new(1983, 1, 3), 45.38m)),
        Aex("AMX", "AMX", new("NL0000249274", "AMXNR", "AMXGR", new(1983, 1, 3), 45.38m)),
        Aex("ASCX", "AScX", new("NL0000249142", "ASCXN", "ASCXG", new(2004, 12, 31), 400)),
        Aex("AEXAT", "AEX All-Tradable", new("NL0010614491", "AEXTN", "AEXTG", new(2004, 12, 31), 400)),
        Aex("AETAW", "AEX All-Tradable Alternative Weighting", new("NL0010614525", "ATAWN", "ATAWG", new(2004, 12, 31), 700)),
        Bel("BEL20", "BEL 20", new("BE0389555039", "BEL2P", "BEL2I", new(1990, 12, 30), 1000)),
        Bel("BELM", "BEL Mid", new("BE0389856130", "BELMC", "BELMG", new(2004, 12, 31), 2631.03m)),
        Bel("BELS", "BEL Small", new("BE0389857146", "BELSC", "BELSG", new(2004, 12, 31), 4999.83m)),
        Basket(
            "EU500",
            "Euronext Europe 500",
            "EU500",
            Europe,
            new("NL0013273014", "EU5NR", "EU5GR", new(2005, 12, 31), 1000)
        ) with
        {
            Review = "EU500",
        },
        Basket(
            "EZ300",
            "Euronext Eurozone 300",
            "EU500",
            Eurozone,
            new("NL0013273048", "EZ3NR", "EZ3GR", new(2005, 12, 31), 1000)
        ) with
        {
            Review = "EZ300",
            EuroOnly = true,
        },
        Basket("PX1", "CAC 40", "PX1", ["XPAR"], reference: null) with
        {
            EuroOnly = true,
        },
        Basket("EZBANKS", "Euronext Eurozone Banks", "EZBANKS", Eurozone, reference: null),
        AllShare("PAX", "CAC All-Share", ["XPAR"], new("QS0010989141", "PAXNR", null, new(2002, 12, 31), 3000)),
        AllShare("AAX", "AEX All-Share", ["XAMS"], new("NL0000249100", null, "AAXG", new(1952, 12, 31), 13.20m)),
        AllShare("BELAS", "BEL All-Share", ["XBRU"], new("BE0389549941", "BELAR", null, new(1980, 1, 1), 1000)),
        AllShare("BELCP", "BEL Continuous Stocks", ["XBRU"], new("QS0011225370", "BELCU", null, new(2008, 12, 31), 16000)) with
        {
            Family = "BELAS",
            Parent = "BELAS",
            ContinuousOnly = true,
            HasSectors = false,
        },
        AllShare("BVL", "PSI All-Share", ["XLIS"], new("QS0011224308", null, "BVLGR", new(2004, 5, 14), 1500)),
        AllShare("ISEQ", "ISEQ All-Share", ["XDUB", "XESM"], new("IE0001477250", null, "ISEQG", new(1988, 1, 4), 1000)) with
        {
            Calendar = TradingCalendar.Dublin,
            SparedCountry = "XI",
        },
        Dividend("CACDI", "CAC 40 Dividend", "PX1", "QS0011158118", decimals: 2),
        Dividend("AEXDI", "AEX Dividend", "AEX", "QS0011158126", decimals: 3),
        Dividend("EZBDI", "Euronext Eurozone Banks Dividend", "EZBANKS", "FRIX00000193", decimals: 3),
    ];

    public static IndexDefinition? Named(string code) => All.FirstOrDefault(index => index.Code == code);

    private static IndexDefinition Basket(
        string code,
        string name,
        string family,
        ValueList<string> markets,
        IndexReference? reference
    ) => new(code, name, family, Treatments.Europe, Currency.Euro, TradingCalendar.Euronext, markets, Reference: reference);

    private static IndexDefinition Aex(string code, string name, IndexReference reference) =>
        Basket(code, name, "AEX", ["XAMS"], reference) with
        {
            EuroOnly = true,
            Review = code,
            Capping = code,
            Exclusive = !Tiers.IsUnion(code),
        };

    private static IndexDefinition Bel(string code, string name, IndexReference reference) =>
        Aex(code, name, reference) with
        {
            Family = "BEL20",
            Markets = ["XBRU"],
            Treatments = Treatments.Bel,
        };

    private static IndexDefinition AllShare(string code, string name, ValueList<string> markets, IndexReference reference) =>
        Basket(code, name, code, markets, reference) with
        {
            Treatments = Treatments.AllShare,
            Kind = IndexKind.AllShare,
            Weighting = Weighting.Full,
            HasSectors = true,
        };

    private static IndexDefinition Dividend(string code, string name, string underlying, string isin, int decimals) =>
        Basket(code, name, underlying, [], new(isin)) with
        {
            Kind = IndexKind.Dividend,
            Parent = underlying,
            Decimals = decimals,
        };
}
