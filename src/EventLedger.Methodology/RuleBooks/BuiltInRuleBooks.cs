namespace EventLedger.Methodology;

/// <summary>
/// The first version of each rule book. A ledger records a copy when it launches an index that needs one, and calculates from
/// that copy, so a change here never alters an existing ledger. docs/rule-books.md explains each parameter.
/// </summary>
public static class BuiltInRuleBooks
{
    public const string Aex = "aex";
    public const string Bel = "bel";
    public const string Europe = "europe";
    public const string AllShare = "all-share";
    public const string Dividend = "dividend";

    public static IReadOnlyList<RuleBookVersion> All { get; } =
    [
        Book(
            Europe,
            "19-01",
            [.. EuropeTreatments(), .. Reviews(weightingDays: 0), .. EuropeSelection(), .. Publication(openingShare: 0)]
        ),
        Book(
            Bel,
            "18-02",
            [
                .. BelTreatments(),
                .. Reviews(weightingDays: 2),
                .. ScreenAndUpdates(listedDays: 30),
                .. BelSelection(),
                .. Publication(openingShare: 0.80m),
                new("BELS.opening.share", 0.70m),
            ]
        ),
        Book(
            Aex,
            "23-01",
            [
                .. Reviews(weightingDays: 2),
                .. ScreenAndUpdates(listedDays: 31),
                .. AexSelection(),
                .. Publication(openingShare: 0.80m),
                new("ASCX.opening.share", 0.70m),
            ]
        ),
        Book(AllShare, "19-01", [.. AllShareTreatments(), .. AllShareListings(), .. Publication(openingShare: 0)]),
        Book(
            Dividend,
            "23-01",
            [new("settlement.month", 12), new("settlement.friday", 3), new("points_time", 1300), new("EZBDI.points_time", 1200)]
        ),
    ];

    public static RuleBookVersion? Named(string book) => All.FirstOrDefault(version => version.Book == book);

    private static RuleBookVersion Book(string name, string version, Parameter[] parameters) =>
        new(
            name,
            version,
            [.. parameters.Concat(Supplements.Of(name)).OrderBy(parameter => parameter.Name, StringComparer.Ordinal)]
        );

    private static Parameter[] EuropeTreatments() =>
        [
            .. Admitting(InstrumentKind.Ordinary, InstrumentKind.Spac, InstrumentKind.CashShell, InstrumentKind.Holding),
            .. Treatment(continuous: true, rights: 0.4m, replaces: true, tenders: true),
        ];

    private static Parameter[] BelTreatments() =>
        [
            .. Admitting(InstrumentKind.Ordinary, InstrumentKind.Spac, InstrumentKind.CashShell, InstrumentKind.Holding),
            .. Treatment(continuous: true, rights: 0.4m, replaces: true, tenders: false),
        ];

    private static Parameter[] AllShareTreatments() =>
        [
            .. Admitting(
                InstrumentKind.Ordinary,
                InstrumentKind.Spac,
                InstrumentKind.CashShell,
                InstrumentKind.Fund,
                InstrumentKind.Holding
            ),
            .. Treatment(continuous: false, rights: 0, replaces: false, tenders: false),
        ];

    private static IEnumerable<Parameter> Admitting(params InstrumentKind[] kinds) =>
        Enum.GetValues<InstrumentKind>()
            .Select(kind => new Parameter(Qualification.AdmitsParameter(kind), kinds.Contains(kind) ? 1 : 0));

    private static Parameter[] Treatment(bool continuous, decimal rights, bool replaces, bool tenders) =>
        [
            new("continuous.required", continuous ? 1 : 0),
            new("rights.ratio_below", rights),
            new("takeover.replaces", replaces ? 1 : 0),
            new("takeover.share_part", 0.75m),
            new("tender.adjusts", tenders ? 1 : 0),
            new("tender.premium", 0.05m),
            new("suspension.decision_days", 5),
        ];

    private static Parameter[] Publication(decimal openingShare) =>
        [
            new("session.start_time", 900),
            new("session.end_time", 1730),
            new("session.interval_seconds", 15),
            new("opening.share", openingShare),
            new("opening.wait_seconds", 300),
        ];

    private static Parameter[] Reviews(int weightingDays) =>
        [
            new("review.annual_month", 3),
            new("review.every_months", 3),
            new("review.effective_friday", 3),
            new("review.cut_off_friday", 2),
            new("review.announcement_days", 6),
            new("review.weighting_days", weightingDays),
            new("free_float.band", 0.05m),
            new("free_float.block", 0.05m),
        ];

    private static Parameter[] ScreenAndUpdates(int listedDays) =>
        [
            new("screen.free_float", 0.15m),
            new("screen.listed_days", listedDays),
            new("velocity.ignored_days", 20),
            new("velocity.free_float_floor", 0.25m),
            new("update.free_float", 0.10m),
            new("update.shares", 0.20m),
        ];

    private static Parameter[] EuropeSelection() =>
        [new("EU500.members", 500), new("EZ300.members", 300), new("takeover.ban_months", 12)];

    private static Parameter[] AexSelection() =>
        [
            .. AexTiers.SelectMany(index => Seats(index, members: 25, certain: 23, buffer: 27)),
            .. AexTiers.SelectMany(index => Velocities(index, member: 0.10m, newcomer: 0.25m)),
            .. AexTiers.Append("AEXAT").SelectMany(index => Caps(index, 0.15m, trigger: 0.18m)),
            new("ASCX.velocity.small", 0.15m),
            new("ASCX.small_from_rank", 20),
            new("AETAW.cap", 0.09m),
            new("AETAW.lower_cap", 0.045m),
            new("AETAW.large_lines", 8),
            new("AETAW.large_together", 0.36m),
            new("presence.staff", 0.10m),
            new("presence.assets", 0.20m),
            new("presence.head_office", 0.20m),
        ];

    private static Parameter[] BelSelection() =>
        [
            .. Seats("BEL20", members: 20, certain: 18, buffer: 22),
            new("BEL20.entry_rank", 10),
            new("BEL20.exit_rank", 30),
            .. Velocities("BEL20", member: 0.25m, newcomer: 0.35m),
            .. Velocities("BELM", member: 0.10m, newcomer: 0.15m),
            .. Velocities("BELS", member: 0.10m, newcomer: 0.15m),
            .. Sizes("BEL20", member: 200_000, newcomer: 300_000),
            .. Sizes("BELM", member: 45_000, newcomer: 55_000),
            .. Sizes("BELS", member: 4_500, newcomer: 5_500),
            new("size.fixed_level", 0),
            .. Tiers.Of(Bel).SelectMany(index => Caps(index, 0.12m, trigger: 0.15m)),
            new("presence.staff", 0.15m),
        ];

    private static IReadOnlyList<string> AexTiers => Tiers.Of(Aex);

    private static Parameter[] Seats(string index, int members, int certain, int buffer) =>
        [new($"{index}.members", members), new($"{index}.certain_rank", certain), new($"{index}.buffer_rank", buffer)];

    private static Parameter[] Velocities(string index, decimal member, decimal newcomer) =>
        [new($"{index}.velocity.member", member), new($"{index}.velocity.newcomer", newcomer)];

    private static Parameter[] Sizes(string index, decimal member, decimal newcomer) =>
        [new($"{index}.size.member", member), new($"{index}.size.newcomer", newcomer)];

    private static Parameter[] Caps(string index, decimal cap, decimal trigger) =>
        [new($"{index}.cap", cap), new($"{index}.trigger", trigger)];

    private static Parameter[] AllShareListings() =>
        [
            new("foreign.velocity", 0.03m),
            new("foreign.listed_days", 20),
            new("foreign.first_month", 2),
            new("foreign.every_months", 6),
            new("sector.base_level", 1000),
            new("sector.published_month", 2),
        ];
}
