namespace EventLedger.Log.Tests;

/// <summary>An event with every member given, and its data as the log holds it. Line breaks in the JSON are not part of it.</summary>
internal sealed record Pin(string Name, ILedgerEvent Event, string Wrapped, int Version = 1)
{
    public string Json => Wrapped.ReplaceLineEndings("");
}

/// <summary>Ledgers hold these bytes for good. If a pin fails, give the type a new version; do not edit the pin.</summary>
internal static class Pins
{
    private static readonly LocalDate Later = new(2024, 6, 21);
    private static readonly YearMonth June = new(2024, 6);

    public static IReadOnlyList<Pin> All =>
        [
            .. MarketData,
            .. ReferenceData,
            .. Judgements,
            .. Messages,
            .. Publications,
            .. Intraday,
            .. Records,
            .. HardDayPins.All,
        ];

    private static Pin[] MarketData =>
        [
            new(
                "file-received",
                new FileReceived("prices.csv", "00ff", 12),
                """{"name":"prices.csv","sha256":"00ff","bytes":12}"""
            ),
            new(
                "closes-recorded",
                new ClosesRecorded(Day, ["A", "Bø"], [1.400m, 700000], [null, 0]),
                """{"date":"2024-03-15","instruments":["A","Bø"],"closes":[1.400,700000],"volumes":[null,0]}"""
            ),
            Fact(
                "rates-recorded",
                new ExchangeRate(Day, Currency.Pound, 0.85410m, RateSeries.Reference),
                """{"date":"2024-03-15","currency":"GBP","perEur":0.85410,"series":"reference"}"""
            ),
            Fact(
                "shares-recorded",
                new ShareCount(Day, "A", 190_000_000_000),
                """{"date":"2024-03-15","instrument":"A","shares":190000000000}"""
            ),
            Fact(
                "free-floats-recorded",
                new FreeFloatNotice(Day, "A", 0.45m),
                """{"date":"2024-03-15","instrument":"A","freeFloat":0.45}"""
            ),
            Fact(
                "shareholdings-recorded",
                new Shareholdings(Day, "A", [new("Holder 1", 0.06m, HolderKind.PensionFund, BoardSeat: true, "pact")]),
                """
                {"date":"2024-03-15","instrument":"A",
                "holdings":[{"holder":"Holder 1","stake":0.06,"kind":"pension-fund","boardSeat":true,"concert":"pact"}]}
                """
            ),
            Fact(
                "tax-rates-recorded",
                new WithholdingRate(Day, "NL", 0.15m),
                """{"date":"2024-03-15","country":"NL","withholding":0.15}"""
            ),
            Fact(
                "actions-recorded",
                new CorporateAction(
                    "x1",
                    ActionType.SpinOff,
                    "A",
                    Later,
                    1.50m,
                    Currency.Pence,
                    2,
                    Basis.After,
                    3,
                    4,
                    5,
                    "B",
                    0.1m,
                    Fungible: false,
                    Day,
                    "x0"
                ),
                """
                {"id":"x1","type":"spin-off","instrument":"A","exDate":"2024-06-21","amount":1.50,"currency":"GBX",
                "eurAmount":2,"basis":"after","new":3,"held":4,"price":5,"other":"B","fraction":0.1,"fungible":false,
                "announced":"2024-03-15","corrects":"x0"}
                """
            ),
            new(
                "fact-withdrawn",
                new FactWithdrawn(new(FactKind.FreeFloat, "A", Day)),
                """{"fact":{"kind":"free-float","subject":"A","date":"2024-03-15"}}"""
            ),
        ];

    private static Pin[] ReferenceData =>
        [
            Fact(
                "instruments-recorded",
                new InstrumentProfile(
                    "A",
                    "Société & Fils",
                    Currency.Euro,
                    "XPAR",
                    "FR",
                    Day,
                    "XS0000000009",
                    "SF",
                    "3010",
                    Later,
                    InstrumentKind.CashShell,
                    Continuous: false,
                    "XAMS",
                    MainListing: false,
                    Segment.RecoveryBox,
                    "sf",
                    "B",
                    "XBRU"
                ),
                """
                {"instrument":"A","name":"Société & Fils","currency":"EUR","market":"XPAR","country":"FR","date":"2024-03-15",
                "isin":"XS0000000009","ticker":"SF","industry":"3010","listed":"2024-06-21","kind":"cash-shell",
                "continuous":false,"referenceMarket":"XAMS","mainListing":false,"segment":"recovery-box","company":"sf",
                "holds":"B","earlierListing":"XBRU"}
                """
            ),
            Fact(
                "holidays-recorded",
                new Holiday("euronext", Day, new(14, 5)),
                """{"calendar":"euronext","date":"2024-03-15","closesAt":"14:05:00"}"""
            ),
            Fact(
                "indices-recorded",
                new IndexDefinition(
                    "TOP",
                    "Top",
                    "FAM",
                    Treatments.AllShare,
                    Currency.Euro,
                    "euronext",
                    ["XAMS"],
                    Weighting.Full,
                    IndexKind.Basket,
                    3,
                    EuroOnly: true,
                    "AEX",
                    "AMX",
                    Exclusive: true,
                    "ALL",
                    ContinuousOnly: true,
                    HasSectors: false,
                    "30",
                    "NL",
                    new("XS0000000009", "TOPN", "TOPG", Day, 1000)
                ),
                """
                {"code":"TOP","name":"Top","family":"FAM","treatments":"all-share","currency":"EUR","calendar":"euronext",
                "markets":["XAMS"],"weighting":"full","kind":"basket","decimals":3,"euroOnly":true,"review":"AEX",
                "capping":"AMX","exclusive":true,"parent":"ALL","continuousOnly":true,"hasSectors":false,"industry":"30",
                "sparedCountry":"NL","reference":{"isin":"XS0000000009","netCode":"TOPN","grossCode":"TOPG",
                "baseDate":"2024-03-15","baseLevel":1000}}
                """
            ),
            Fact(
                "launches-recorded",
                new Launch("TOP", Day, 1000, 1100.0m, 1200.00m),
                """{"index":"TOP","date":"2024-03-15","level":1000,"net":1100.0,"gross":1200.00}"""
            ),
            Fact(
                "compositions-recorded",
                new Composition("TOP", Day, [new("A", 100, 0.45m, 0.5m)]),
                """{"index":"TOP","date":"2024-03-15","lines":[{"instrument":"A","shares":100,"freeFloat":0.45,"capping":0.5}]}"""
            ),
            Fact(
                "rule-books-recorded",
                new RuleBookVersion("europe", "24-01", [new("cap", 0.15m)], Day, "Consultation"),
                """
                {"book":"europe","version":"24-01","parameters":[{"name":"cap","value":0.15}],"effective":"2024-03-15",
                "reason":"Consultation"}
                """
            ),
        ];

    private static Pin[] Judgements =>
        [
            Fact(
                "eligibility-recorded",
                new EligibilityDecision("FAM", "A", Day, Eligibility.Kept, 0.1m, 0.2m, 0.3m),
                """{"family":"FAM","instrument":"A","date":"2024-03-15","decision":"kept","staff":0.1,"assets":0.2,"headOffice":0.3}"""
            ),
            Fact("reassessments-recorded", new Reassessment("A", Later), """{"instrument":"A","until":"2024-06-21"}"""),
            Fact(
                "overrides-recorded",
                new ReviewOverride("FAM", June, "A", "TOP"),
                """{"family":"FAM","review":"2024-06","instrument":"A","index":"TOP"}"""
            ),
            new(
                "doubts-raised",
                new DoubtsRaised(Day, [new("pence", "A", "It fell by 99%")]),
                """{"date":"2024-03-15","doubts":[{"check":"pence","subject":"A","text":"It fell by 99%"}]}"""
            ),
            new(
                "late-action-ruled",
                new LateActionRuled("x1", LateChoice.NextDay, [new("FAM", Day)]),
                """{"action":"x1","choice":"next-day","catchUps":[{"family":"FAM","date":"2024-03-15"}]}"""
            ),
            new(
                "review-selected",
                new ReviewSelected(
                    "FAM",
                    new(June, Annual: false, Day, Day.PlusDays(1), Day.PlusDays(2), Later),
                    ["aex 23-01"],
                    InBulk: true,
                    [new("TOP", [new("A", 100)], ["A"])],
                    [new("TOP", ["A", "B"])]
                ),
                """
                {"family":"FAM","dates":{"month":"2024-06","annual":false,"cutOff":"2024-03-15","announcement":"2024-03-16",
                "weighting":"2024-03-17","effective":"2024-06-21"},"ruleBooks":["aex 23-01"],"inBulk":true,
                "indices":[{"index":"TOP","lines":[{"instrument":"A","shares":100,"freeFloat":1,"capping":1}],"added":["A"]}],
                "eligible":[{"index":"TOP","instruments":["A","B"]}]}
                """
            ),
            new(
                "review-weighted",
                new ReviewWeighted("FAM", June, [new("TOP", [new("A", 0.5m)], EqualWeights: true)]),
                """
                {"family":"FAM","review":"2024-06",
                "indices":[{"index":"TOP","factors":[{"instrument":"A","factor":0.5}],"equalWeights":true}]}
                """
            ),
        ];

    private static Pin[] Messages =>
        [
            new(
                "message-received",
                new MessageReceived(
                    "P1",
                    new(
                        "MT564",
                        "BANKNL2A",
                        "E1",
                        MessageFunction.Replacement,
                        "RHTS",
                        "A",
                        new(
                            [ActionType.Rights],
                            Later,
                            0.50m,
                            Currency.Pound,
                            0.6m,
                            new(1, 4),
                            8,
                            "B",
                            0.1m,
                            Day,
                            new(1, 1),
                            new(2, 7)
                        ),
                        ["note"],
                        "00ff",
                        ":16R:GENL",
                        "Alfa",
                        "NL1",
                        "M1",
                        Instant.FromUtc(2024, 3, 15, 9, 30),
                        "E0"
                    )
                ),
                """
                {"proposal":"P1","message":{"format":"MT564","sender":"BANKNL2A","eventId":"E1","function":"replacement",
                "code":"RHTS","security":"A","terms":{"types":["rights"],"exDate":"2024-06-21","amount":0.50,"currency":"GBP",
                "eurAmount":0.6,"ratio":{"new":1,"held":4},"price":8,"other":"B","fraction":0.1,"announced":"2024-03-15",
                "rights":{"new":1,"held":1},"exercise":{"new":2,"held":7}},"notes":["note"],"digest":"00ff",
                "original":":16R:GENL","securityName":"Alfa","officialId":"NL1","reference":"M1",
                "prepared":"2024-03-15T09:30:00Z","linkedEvent":"E0"}}
                """
            ),
            new(
                "check-policy-set",
                new CheckPolicy(["pence"], 0.25m, 10),
                """{"stops":["pence"],"largeMove":0.25,"unchangedDays":10}"""
            ),
            new("proposal-decided", new ProposalDecided("P1", 7, "x1"), """{"proposal":"P1","seen":7,"action":"x1"}"""),
        ];

    private static Pin[] Publications =>
        [
            new(
                "levels-published",
                new LevelsPublished(
                    "FAM",
                    Day,
                    1,
                    ["europe 19-01"],
                    [new("TOP", 990.00m, "ab", 998.5m, 1000, 0.1234567890123456789m), new("TOPDI", 0, "cd")],
                    7
                ),
                """
                {"family":"FAM","date":"2024-03-15","calculation":1,"ruleBooks":["europe 19-01"],"levels":[
                {"index":"TOP","level":990.00,"state":"ab","net":998.5,"gross":1000,"divisor":0.1234567890123456789},
                {"index":"TOPDI","level":0,"state":"cd"}],"restatement":7}
                """
            ),
            new(
                "levels-restated",
                new LevelsRestated("FAM", ["TOP"], Day, Later),
                """{"family":"FAM","indices":["TOP"],"from":"2024-03-15","through":"2024-06-21"}"""
            ),
        ];

    private static Pin[] Intraday =>
        [
            new(
                "intraday-started",
                new IntradayStarted(Day, 1, ["TOP"], ["A", "B"]),
                """{"date":"2024-03-15","calculation":1,"indices":["TOP"],"instruments":["A","B"]}"""
            ),
            new(
                "intraday-published",
                new IntradayPublished(
                    Day,
                    new(9, 0, 15),
                    "=1.50 -3",
                    "l",
                    [
                        [1000.00m, 1001, 1002],
                    ],
                    [new(Currency.Pound, 0.85m)],
                    [new("A", new(9, 0, 1, 500), 2)]
                ),
                """
                {"date":"2024-03-15","time":"09:00:15","prices":"=1.50 -3","status":"l","levels":[[1000.00,1001,1002]],
                "rates":[{"currency":"GBP","perEur":0.85}],"cancelled":[{"instrument":"A","time":"09:00:01.5","price":2}]}
                """
            ),
            new(
                "intraday-controlled",
                new IntradayControlled(Day, new(9, 0), Intervention.Delay, "TOP"),
                """{"date":"2024-03-15","from":"09:00:00","control":"delay","index":"TOP"}"""
            ),
            new(
                "intraday-ended",
                new IntradayEnded(Day, [new("TOP", 3, 2, 4, 1)]),
                """{"date":"2024-03-15","ranges":[{"index":"TOP","last":3,"open":2,"high":4,"low":1}]}"""
            ),
        ];

    private static Pin[] Records =>
        [
            new("four-eyes-set", new FourEyesSet(On: true), """{"on":true}"""),
            new(
                "change-proposed",
                new ChangeProposed(
                    "Off",
                    Correction: true,
                    Duplicates: false,
                    [new("four-eyes-set", 1, """{"on":false}""", "entered", "Why")],
                    Day,
                    Later,
                    "ab"
                ),
                """
                {"summary":"Off","correction":true,"duplicates":false,"events":[{"type":"four-eyes-set","version":1,
                "content":"{\"on\":false}","source":"entered","reason":"Why"}],"from":"2024-03-15","through":"2024-06-21","figures":"ab"}
                """
            ),
            new(
                "access-granted",
                new AccessGranted("supervisor", [Role.Regulator], ["TOP"], "248"),
                """{"person":"supervisor","roles":["regulator"],"indices":["TOP"],"oidcSubject":"248"}"""
            ),
            new("access-revoked", new AccessRevoked("supervisor"), """{"person":"supervisor"}"""),
            new(
                "api-key-issued",
                new ApiKeyIssued("0a", "supervisor", "00ff", Instant.FromUtc(2024, 6, 21, 8, 0)),
                """{"id":"0a","person":"supervisor","sha256":"00ff","expires":"2024-06-21T08:00:00Z"}"""
            ),
            new("api-key-revoked", new ApiKeyRevoked("0a"), """{"id":"0a"}"""),
            new(
                "request-answered",
                new RequestAnswered("0a", "00ff", ["Closed"], [new("pending", "7", 7)], [new("No closes", "Import them")]),
                """
                {"id":"0a","request":"00ff","summary":["Closed"],"fields":[{"name":"pending","text":"7","whole":7}],
                "problems":[{"fault":"No closes","remedy":"Import them"}]}
                """
            ),
            new("change-approved", new ChangeApproved(7, Day), """{"change":7,"from":"2024-03-15"}"""),
            new("change-rejected", new ChangeRejected(7, Day), """{"change":7,"from":"2024-03-15"}"""),
            new(
                "complaint-received",
                new ComplaintReceived("TOP", Day, "A fund", "Too low"),
                """{"index":"TOP","date":"2024-03-15","complainant":"A fund","text":"Too low"}"""
            ),
            new(
                "complaint-investigated",
                new ComplaintInvestigated(7, "TOP", Day, "A wrong close"),
                """{"complaint":7,"index":"TOP","date":"2024-03-15","findings":"A wrong close"}"""
            ),
            new(
                "complaint-resolved",
                new ComplaintResolved(7, "TOP", Day, ComplaintOutcome.PartlyUpheld, "Restated"),
                """{"complaint":7,"index":"TOP","date":"2024-03-15","outcome":"partly-upheld","response":"Restated"}"""
            ),
            new(
                "document-attached",
                new DocumentAttached("a.txt", "00ff", 1, Day, "TOP", 7, "YQ=="),
                """{"name":"a.txt","sha256":"00ff","bytes":1,"date":"2024-03-15","index":"TOP","complaint":7,"content":"YQ=="}"""
            ),
        ];

    private static Pin Fact<T>(string name, T fact, string json)
        where T : class, IFact => new(name, new Recorded<T>([fact]), $$"""{"facts":[{{json}}]}""");
}
