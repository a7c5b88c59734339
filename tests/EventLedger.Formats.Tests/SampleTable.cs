using System.Globalization;

namespace EventLedger.Formats.Tests;

/// <summary>One kind of table with its cells as values, so that each way of saving it can spell them, and the facts that it states.</summary>
/// <param name="Headers">The ledger's own, then French, Dutch and German ones.</param>
internal sealed record SampleTable(string Name, string[] Headers, object?[][] Rows, IFact[] Facts)
{
    public static readonly SampleTable[] All =
    [
        new(
            "instruments",
            [
                "instrument,name,currency,market,country,listed,industry",
                "Code,Libellé,Devise,Marché,Pays,Date de cotation,Secteur",
                "Code,Naam,Valuta,Beurs,Land,Noteringsdatum,Sector",
                "Wertpapier,Bezeichnung,Währung,Börse,Land,Erstnotiz,Branche",
            ],
            [
                ["A", "Société Alfa; \"A\", SA", "EUR", "XPAR", "FR", March28, null],
                ["NA", "Bravo", "GBX", "XLON", "NA", null, "30"],
            ],
            [
                new InstrumentProfile("A", "Société Alfa; \"A\", SA", Currency.Euro, "XPAR", "FR", Listed: March28),
                new InstrumentProfile("NA", "Bravo", Currency.Pence, "XLON", "NA", Industry: "30"),
            ]
        ),
        new(
            "prices",
            [
                "date,instrument,close,volume",
                "Séance,Valeur,Cours de clôture,Quantité",
                "Datum,Aandeel,Slotkoers,Aantal",
                "Datum,Aktie,Schlusskurs,Stück",
            ],
            [
                [March28, "A", 1205m, 1500m],
                [April2, "A", 1234.56m, null],
            ],
            [Close(March28, "A", 1205, 1500), Close(April2, "A", 1234.56m)]
        ),
        new(
            "rates",
            [
                "date,currency,per_eur,series",
                "Date,Devise,Taux de change,Série",
                "Datum,Valuta,Wisselkoers,Reeks",
                "Datum,Währung,Wechselkurs,Reihe",
            ],
            [
                [April2, "USD", 1.075m, null],
                [March28, "KRW", 1458.67m, "reference"],
            ],
            [
                new ExchangeRate(April2, Currency.Of("USD"), 1.075m),
                new ExchangeRate(March28, Currency.Of("KRW"), 1458.67m, RateSeries.Reference),
            ]
        ),
        new(
            "shares",
            [
                "date,instrument,shares",
                "Date,Titre,Nombre d'actions",
                "Datum,Aandeel,Aantal aandelen",
                "Stichtag,Aktie,Anzahl Aktien",
            ],
            [
                [March28, "A", 750_000m],
                [April2, "B", 23_839_211_328m],
            ],
            [new ShareCount(March28, "A", 750_000), new ShareCount(April2, "B", 23_839_211_328)]
        ),
        new(
            "free-float",
            ["date,instrument,free_float", "Date,Titre,Flottant", "Datum,Aandeel,Vrij verhandelbaar", "Datum,Aktie,Streubesitz"],
            [
                [March28, "A", 0.455m],
                [April2, "B", "45%"],
            ],
            [new FreeFloatNotice(March28, "A", 0.455m), new FreeFloatNotice(April2, "B", 0.45m)]
        ),
        new(
            "tax",
            ["date,country,withholding", "Date,Pays,Retenue à la source", "Datum,Land,Bronbelasting", "Datum,Land,Quellensteuer"],
            [
                [March28, "DE", 0.26375m],
                [April2, "GB", 0m],
            ],
            [new WithholdingRate(March28, "DE", 0.26375m), new WithholdingRate(April2, "GB", 0)]
        ),
        new(
            "holidays",
            ["calendar,date", "Calendrier,Jour", "Kalender,Dag", "Kalender,Tag"],
            [
                ["nyse", March28],
                ["nyse", April2],
            ],
            [new Holiday("nyse", March28), new Holiday("nyse", April2)]
        ),
        new(
            "actions",
            [
                "id,type,instrument,ex_date,amount,new,held",
                "Identifiant,Type,Titre,Date de détachement,Montant,Nouvelles,Anciennes",
                "Kenmerk,Soort,Aandeel,Ex-datum,Bedrag,Nieuw,Oud",
                "Kennung,Art,Aktie,Ex-Tag,Betrag,Neu,Alt",
            ],
            [
                ["x1", "split", "A", April2, null, 1190m, 1000m],
                ["x2", "dividend", "A", March28, 0.125m, null, null],
            ],
            [
                new CorporateAction("x1", ActionType.Split, "A", April2, New: 1190, Held: 1000),
                new CorporateAction("x2", ActionType.Dividend, "A", March28, 0.125m),
            ]
        ),
        new(
            "launch",
            ["index,date,level,gross", "Indice,Date,Niveau,Brut", "Index,Datum,Stand,Bruto", "Index,Datum,Indexstand,Brutto"],
            [
                ["TOP", March28, 1000m, 2500.25m],
                ["MID", April2, 100m, null],
            ],
            [new Launch("TOP", March28, 1000, Gross: 2500.25m), new Launch("MID", April2, 100)]
        ),
        new(
            "composition",
            [
                "index,date,instrument,shares,free_float,capping",
                "Indice,Date,Titre,Nombre de titres,Flottant,Plafonnement",
                "Index,Datum,Aandeel,Aandelen,Free float,Cappingfactor",
                "Index,Datum,Aktie,Aktien,Streubesitz,Kappungsfaktor",
            ],
            [
                ["TOP", March28, "B", 2000m, 0.5m, 0.125m],
                ["TOP", March28, "A", 1_000_000m, null, null],
            ],
            [new Composition("TOP", March28, [new("A", 1_000_000), new("B", 2000, 0.5m, 0.125m)])]
        ),
        new(
            "holdings",
            [
                "date,instrument,holder,stake,kind",
                "Date,Titre,Actionnaire,Participation,Nature",
                "Datum,Aandeel,Aandeelhouder,Belang,Soort",
                "Datum,Aktie,Aktionär,Beteiligung,Art",
            ],
            [
                [March28, "A", "État", 0.125m, null],
                [March28, "A", "Fund", 0.06m, "fund"],
            ],
            [new Shareholdings(March28, "A", [new("Fund", 0.06m, HolderKind.Fund), new("État", 0.125m)])]
        ),
        new(
            "eligibility",
            [
                "date,family,instrument,decision,staff",
                "Date,Famille,Titre,Décision,Staff",
                "Datum,Familie,Aandeel,Besluit,Staff",
                "Datum,Familie,Aktie,Entscheidung,Staff",
            ],
            [
                [March28, "AEX", "A", "kept", 0.4m],
                [April2, "AEX", "B", "excluded", null],
            ],
            [
                new EligibilityDecision("AEX", "A", March28, Eligibility.Kept, 0.4m),
                new EligibilityDecision("AEX", "B", April2, Eligibility.Excluded),
            ]
        ),
    ];

    public object?[][] Cells =>
        [
            [.. Headers[0].Split(',')],
            .. Rows,
        ];

    public string Text(
        char separator = ',',
        string dates = "yyyy-MM-dd",
        string mark = ".",
        string thousands = "",
        string none = "",
        int language = 0,
        bool quoteAll = false
    )
    {
        var numbers = new NumberFormatInfo { NumberDecimalSeparator = mark, NumberGroupSeparator = thousands };
        var rows = Rows.Prepend([.. Headers[language].Split(',')]);
        return string.Concat(rows.Select(row => string.Join(separator, row.Select(Spelt).Select(Quoted)) + "\n"));

        string Spelt(object? cell) =>
            cell switch
            {
                LocalDate day => day.ToDateTimeUnspecified().ToString(dates, CultureInfo.InvariantCulture),
                decimal number => number.ToString("#,0.#####", numbers),
                _ => (string?)cell ?? none,
            };

        string Quoted(string cell) =>
            quoteAll || cell.AsSpan().ContainsAny(separator, '"') ? $"\"{cell.With("\"", "\"\"")}\"" : cell;
    }
}
