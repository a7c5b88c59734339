namespace EventLedger.Log.Tests;

/// <summary>The pins of the events that take a decision back, end an index or upgrade a ledger, and of second versions.</summary>
internal static class HardDayPins
{
    private static readonly LocalDate Later = new(2024, 6, 21);

    public static Pin[] All =>
        [
            new(
                "cessations-recorded",
                new Recorded<Cessation>([new("TOP", Day)]),
                """{"facts":[{"index":"TOP","after":"2024-03-15"}]}"""
            ),
            new(
                "pre-opening-closes-recorded",
                new Recorded<PreOpeningClose>([new("TOP", Day, [new("A", 10.50m)], [new(Currency.Pound, 0.85m)])]),
                """
                {"facts":[{"index":"TOP","date":"2024-03-15","prices":[{"instrument":"A","price":10.50}],
                "rates":[{"currency":"GBP","perEur":0.85}]}]}
                """
            ),
            new(
                "levels-retracted",
                new LevelsRetracted("TOP", Day, Later, ["x1"]),
                """{"family":"TOP","from":"2024-03-15","through":"2024-06-21","lapsed":["x1"]}"""
            ),
            new("outage-accepted", new OutageAccepted("TOP", Day), """{"family":"TOP","date":"2024-03-15"}"""),
            new(
                "doubts-accepted",
                new DoubtsAccepted("TOP", Day, [new("pence", "A", "It moves")]),
                """{"family":"TOP","date":"2024-03-15","doubts":[{"check":"pence","subject":"A","text":"It moves"}]}"""
            ),
            new("four-eyes-set", new FourEyesSet(On: true, Strict: true), """{"on":true,"strict":true}""", Version: 2),
            new(
                "calculation-adopted",
                new CalculationAdopted("TOP", 2, Day),
                """{"family":"TOP","calculation":2,"differsFrom":"2024-03-15"}"""
            ),
            new(
                "rule-book-supplemented",
                new RuleBookSupplemented("bel", [new("closing.pre_opening", 1)]),
                """{"book":"bel","parameters":[{"name":"closing.pre_opening","value":1}]}"""
            ),
            new(
                "actions-recorded",
                new Recorded<CorporateAction>([new("x1", ActionType.Rights, "A", Day, Pending: true)]),
                """{"facts":[{"id":"x1","type":"rights","instrument":"A","exDate":"2024-03-15","pending":true}]}""",
                Version: 2
            ),
            new(
                "instruments-recorded",
                new Recorded<InstrumentProfile>([new("A", "Share A", Currency.Euro, "XAMS", "LU", SoleListing: false)]),
                """
                {"facts":[{"instrument":"A","name":"Share A","currency":"EUR","market":"XAMS","country":"LU",
                "kind":"ordinary","continuous":true,"mainListing":true,"soleListing":false}]}
                """,
                Version: 2
            ),
        ];
}
