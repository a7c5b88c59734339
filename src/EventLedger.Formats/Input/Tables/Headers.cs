namespace EventLedger.Formats.Input;

/// <summary>The usual names of each column, in English, French, Dutch and German. An earlier name wins over a later one.</summary>
internal static class Headers
{
    private const string Day =
        "date|datum|day|jour|dag|tag|trade date|trading day|exchange date|price date|séance|handelstag|as of|effective date|stichtag|datetime|timestamp";
    private const string Closes =
        "close|closing price|close price|closing|clôture|cours de clôture|clot|slotkoers|slot|schlusskurs|schluss|close/last|px_last|"
        + "last|last price|dernier|dernier cours|laatste|laatste koers|zuletzt|letzter|price|cours|prix|koers|prijs|kurs|preis";
    private const string Isins = "isin|isin code|code isin";
    private const string Tickers = "ticker|symbol|symbole|symbool|mnemonic|mnémo|mnémonique|kürzel";

    private static readonly Dictionary<string, string[]> Usual = new Dictionary<string, string>
    {
        ["date"] = Day,
        ["ex_date"] = "ex day|ex-dividend date|date de détachement|détachement|date ex|ex-datum|ex-dividenddatum|ex-tag|" + Day,
        ["instrument"] = $"instrument id|{Isins}|{Tickers}|security|stock|code|id|titre|valeur|aandeel|effect|wertpapier|aktie",
        ["isin"] = Isins,
        ["ticker"] = Tickers,
        ["name"] = "company name|instrument name|security name|nom|libellé|naam|bezeichnung",
        ["currency"] = "ccy|currency code|trading currency|devise|monnaie|valuta|munt|währung|waehrung",
        ["market"] = "mic|exchange|marché|markt|beurs|börse",
        ["country"] = "country code|pays|land",
        ["industry"] = "icb|icb code|sector|secteur|industrie|branche",
        ["listed"] = "listing date|date de cotation|noteringsdatum|erstnotiz",
        ["kind"] = "type|nature|soort|art",
        ["close"] = Closes,
        ["volume"] =
            "vol|number of shares|shares traded|nombre de titres|nombre d'actions|aantal aandelen|anzahl aktien|px_volume|quantité|volumen|stück|stückzahl|aantal",
        ["per_eur"] = "per euro|rate|exchange rate|fx rate|taux|taux de change|cours|wisselkoers|koers|wechselkurs|kurs",
        ["series"] = "série|reeks|reihe",
        ["shares"] =
            "listed shares|shares outstanding|number of shares|nombre d'actions|nombre de titres|actions|aantal aandelen|aandelen|anzahl aktien|aktienanzahl|aktien",
        ["free_float"] = "free float factor|ff|float|flottant|vrij verhandelbaar|streubesitz",
        ["capping"] = "capping factor|plafonnement|facteur de plafonnement|cappingfactor|kappungsfaktor",
        ["withholding"] =
            "withholding tax|withholding rate|tax|tax rate|retenue à la source|retenue|bronbelasting|bronheffing|quellensteuer|rate|taux|tarief",
        ["calendar"] = "calendrier|kalender",
        ["id"] = "action id|event id|reference|identifiant|referentie|kenmerk|referenz|kennung",
        ["type"] = "action type|event type|action|event|soort|typ|art",
        ["amount"] = "gross amount|cash amount|montant|bedrag|betrag",
        ["new"] = "new shares|nouvelles|nieuw|neu",
        ["held"] = "old shares|old|anciennes|oud|alt",
        ["price"] = "subscription price|prix|prijs|preis",
        ["other"] = "autre|ander|andere",
        ["fraction"] = "fractie|anteil",
        ["announced"] = "announcement date|date d'annonce|aankondiging|aangekondigd|angekündigt",
        ["index"] = "index code|indice",
        ["level"] = "index level|niveau|stand|indexstand|" + Closes + "|value|valeur|waarde|wert",
        ["net"] = "net return|netto",
        ["gross"] = "gross return|brut|bruto|brutto",
        ["holder"] = "shareholder|actionnaire|aandeelhouder|aktionär",
        ["stake"] = "participation|belang|beteiligung|anteil",
        ["family"] = "famille|familie",
        ["decision"] = "besluit|beslissing|entscheidung",
        ["dividend"] = "dividends|dividende|dividendes|dividenden",
    }.ToDictionary(pair => pair.Key, pair => Folded(pair.Value));

    private static readonly string[] Adjusted = Folded(
        "adj close|adjusted close|adj price|clôture ajustée|cours ajusté|aangepaste slotkoers|bereinigter schlusskurs"
    );

    /// <summary>Prices of the day that come with a download and are of no use here.</summary>
    private static readonly string[] OtherPrices = Folded(
        "open|high|low|open price|high price|low price|vwap|bid|ask|ouverture|ouv|plus haut|plus bas|haut|bas|"
            + "opening|openingskoers|hoog|laag|hoogste|laagste|eröffnung|eröffn|erster|hoch|tief"
    );

    private static readonly HashSet<string> Known =
    [
        .. Usual.Values.SelectMany(names => names),
        .. TableShape.All.SelectMany(shape => shape.Columns).Select(column => Spelling.Fold(column.Name)),
        .. Adjusted,
        .. OtherPrices,
    ];

    public static bool IsKnown(ReadOnlySpan<char> header) =>
        header.Length <= Checks.LongestId && Known.Contains(Spelling.Fold(header));

    public static bool IsAdjustedClose(string header) => Adjusted.Contains(Spelling.Fold(header));

    public static bool IsOtherPrice(string header) => OtherPrices.Contains(Spelling.Fold(header));

    public static bool IsNameOf(string column, string header) => NamesOf(column).Contains(Spelling.Fold(header));

    /// <summary>The position of each of the shape's columns that the header has.</summary>
    public static Dictionary<string, int> Match(TableShape shape, IReadOnlyList<string> header)
    {
        var folded = header.Select(cell => Spelling.Fold(cell)).ToList();
        var found = new Dictionary<string, int>();
        // A header that is a column's own name is that column, whatever else it may be called.
        foreach (var column in shape.Columns)
        {
            if (PlaceOf(column, Spelling.Fold(column.Name)) is >= 0 and var at)
                found[column.Name] = at;
        }
        // Without ids of its own, a list of instruments goes by ISIN or ticker, so that column serves twice.
        foreach (
            var column in shape.Columns.Where(column => !found.ContainsKey(column.Name)).OrderBy(c => c.Name == "instrument")
        )
        {
            var places = NamesOf(column.Name).Select(name => PlaceOf(column, name));
            if (places.FirstOrDefault(at => at >= 0 && IsFree(at, column.Name), -1) is >= 0 and var place)
                found[column.Name] = place;
        }
        return found;

        // "Close %" is a change and "Dividend %" a yield.
        int PlaceOf(TableColumn column, string name)
        {
            var at = folded.IndexOf(name);
            while (at >= 0 && column.Type != CellType.Fraction && header[at].Contains('%', StringComparison.Ordinal))
                at = folded.IndexOf(name, at + 1);
            return at;
        }

        bool IsFree(int at, string column) =>
            found.All(taken => taken.Value != at || (column == "instrument" && taken.Key is "isin" or "ticker"));
    }

    private static string[] NamesOf(string column) => [Spelling.Fold(column), .. Usual.GetValueOrDefault(column, [])];

    private static string[] Folded(string names) => [.. names.Split('|').Select(name => Spelling.Fold(name))];
}
