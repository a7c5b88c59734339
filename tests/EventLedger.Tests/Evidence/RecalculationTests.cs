namespace EventLedger.Tests.Evidence;

/// <summary>The engine and the Python verifier are two readings of docs/calculation.md. A pack verifies only if every digit agrees.</summary>
public sealed class RecalculationTests
{
    private const string Actions = """
        a1,dividend,A,2024-05-07,1.10,USD
        a2,scrip-dividend,B,2024-05-07,,,,,1,30
        a3,special-dividend,C,2024-05-08,1.5,,,after
        a4,split,C,2024-05-08,,,,,3,2
        a5,bonus,D,2024-05-09,,,,,1,7
        a6,rights,E,2024-05-10,,,,,1,3,20
        a7,rights,F,2024-05-10,0.5,,,,1,2,20
        a8,other-rights,A,2024-05-13,0.7,USD,0.6
        a9,tender,B,2024-05-14,,,,,,,95,,0.15
        b1,spin-off,D,2024-05-15,,,,,1,3,9,S
        b2,spin-off,E,2024-05-15,,,,,1,9,,U
        b3,suspension,F,2024-05-16
        b4,suspension,G,2024-05-16
        b5,resumption,G,2024-05-20
        b6,removal,F,2024-05-23
        b7,dividend-correction,A,2024-05-21,1.25,,,,,,,,,,,a1
        b8,takeover,G,2024-05-28,2,,,,2,3,,N,,,2024-05-08
        b9,takeover,H,2024-05-29,60,,,,,,61.5
        c1,split,A,2024-06-05,,,,,7,3
        c2,spin-off,V,2024-05-15,,,,,1,4,8,X
        c3,spin-off,W,2024-05-15,,,,,1,4,8,Y
        c4,dividend,P,2024-05-22,12
        """;

    [Fact]
    public void Every_type_of_action_under_each_rule_book()
    {
        using var desk = Market();
        desk.Run("close --through 2024-05-31");

        var packs = "AEXDI AAX BEL20 OWN".Split(' ').ToDictionary(index => index, index => PackFile.Make(desk, index).Verified());

        var applied = packs["AEXDI"]
            .Column("results/divisor-changes.csv", "action")
            .Concat(packs["AEXDI"].Column("results/dividends.csv", "action"));
        var types = Actions
            .Split('\n')
            .Select(row => row.Split(','))
            .Where(row => applied.Contains(row[0]))
            .Select(row => row[1]);
        Assert.Equal(["suspension", "resumption"], Words.All<ActionType>().Except(types));
        Assert.Equal(
            ["b6 0", "b8", "b9 61.5"],
            packs["AEXDI"]
                .Column("results/exit-prices.csv", "action")
                .Zip(packs["AEXDI"].Column("results/exit-prices.csv", "exit_price"), (id, price) =>
                    id == "b8" ? id : $"{id} {price}"
                )
        );
        Assert.Equal(["X"], packs["BEL20"].Column("results/lines.csv", "instrument").TakeLast(3).Intersect(["X", "Y"]));

        // The suspension that makes F leave at zero, and the announcement of G's offer, lie before this period.
        PackFile.Make(desk, "AEX --from 2024-05-23").Verified();
    }

    [Fact]
    public void A_review_approved_by_two_people_with_an_action_before_it_takes_effect()
    {
        using var desk = Market();
        desk.Run("close --through 2024-05-31");
        desk.Run("review approve BEL20");
        // So few companies all fit in the AEX.
        desk.Import(("composition.csv", "index,date,instrument,shares\nAMX,2024-06-21,M,1000"));
        desk.Run("four-eyes on");
        var change = desk.Json("review approve AEX --reason 'As the committee decided'").GetProperty("pending");
        Assert.Contains("is not approved", desk.Run("close", expect: 2).Error, StringComparison.Ordinal);
        desk.Run($"approve {change} --actor approver");
        desk.Run("close");

        var pack = PackFile.Make(desk, "AEX --from 2024-06-24").Verified();

        Assert.Equal(["review"], pack.Column("results/divisor-changes.csv", "kind"));
        Assert.Contains(
            "review. operator approved by approver As the committee decided",
            pack.Section("judgements"),
            StringComparison.Ordinal
        );
        desk.Run("verify --reviews");
    }

    [Fact]
    public void Restatements_of_one_index_and_of_later_days_than_were_corrected()
    {
        using var desk = Market();
        desk.Run("close --through 2024-05-14");
        desk.Run("action amend a6 --price 10 --reason Mistyped");
        desk.Run("action special-dividend M --ex-date 2024-05-09 --amount 3 --correct --reason Missed");
        desk.Run("restate AMX --from 2024-05-13 --reason 'Only this one'");
        desk.Run("close --through 2024-05-17");
        desk.Run("withdraw action a5 --reason 'Never happened'");
        desk.Run("restate --from 2024-05-16 --reason 'All of them'");
        desk.Run("close --through 2024-05-22");

        var pack = PackFile.Make(desk, "AMX --from 2024-05-14 --to 2024-05-21").Verified();

        Assert.Equal(3, pack.Column("results/levels.csv", "status").Count(status => status == "superseded"));
        PackFile.Make(desk, "AEX --from 2024-05-15 --to 2024-05-15").Verified();
        PackFile.Make(desk, "AAX --from 2024-05-17").Verified();
    }

    [Fact]
    public void An_all_share_family_through_the_new_year_and_the_test_of_foreign_listings()
    {
        using var desk = new Desk();
        desk.Import(
            (
                "instruments.csv",
                """
                instrument,name,currency,market,country,industry,main_listing,company,date
                A,A,EUR,XDUB,IE,30,yes,,
                B,B,EUR,XDUB,IE,30,yes,one,
                C,C,EUR,XDUB,IE,30,yes,one,
                F,F,EUR,XDUB,US,30,no,,
                G,G,EUR,XDUB,US,30,no,,
                N,N,EUR,XDUB,IE,55,yes,,2024-12-23
                """
            ),
            Closes(new(2024, 12, 18), new(2025, 2, 5), "A B C F G N"),
            (
                "shares.csv",
                "date,instrument,shares\n"
                    + string.Concat(
                        "A B C F G N".Split(' ').Select(id => $"2024-12-18,{id},{(id == "G" ? "900000000" : "1000000")}\n")
                    )
            ),
            ("launch.csv", "index,date,level\nISEQ,2024-12-19,1000")
        );
        desk.Run("close");

        var pack = PackFile.Make(desk, "ISEQ --from 2025-01-15").Verified();

        Assert.Equal(["F"], pack.Column("results/divisor-changes.csv", "instrument"));
        Assert.Equal("2025-02-04", PackFile.Make(desk, "ISEQ-55").Verified().Column("results/levels.csv", "date")[1]);
    }

    [Theory]
    [InlineData(TradingCalendar.Euronext)]
    [InlineData(TradingCalendar.Dublin)]
    public void Both_have_the_same_holidays(string name)
    {
        const string Closed = """
            import runpy, sys
            verifier = runpy.run_path(sys.argv[1])
            facts = verifier["Facts"]([], "")
            facts.launched = [{"calendar": sys.argv[2]}]
            print(*facts.days("1989-12-31", "2060-12-31"))
            """;
        using var desk = TwoShares.Launched();
        var script = desk.Write("verifier.py", PackFile.Make(desk, "TWO")["verify-pack.py"]);
        var days = new TradingCalendar(name, new HashSet<LocalDate>()).Days(new(1989, 12, 31), new(2060, 12, 31));

        Assert.Equal(days.Select(day => day.Iso()), PackFile.Python("-c", Closed, script, name).Output.Trim().Split(' '));
    }

    /// <summary>Prices that wander between 40 and 60, with trailing zeros now and then.</summary>
    private static (string, string) Closes(
        LocalDate first,
        LocalDate last,
        string instruments,
        Func<string, LocalDate, bool>? trades = null
    ) =>
        (
            "prices.csv",
            "date,instrument,close,volume\n"
                + string.Concat(
                    new TradingCalendar(TradingCalendar.Euronext, new HashSet<LocalDate>())
                        .Days(first.PlusDays(-1), last)
                        .SelectMany(day =>
                            instruments
                                .Split(' ')
                                .Where(id => trades?.Invoke(id, day) != false)
                                .Select(id =>
                                    $"{day.Iso()},{id},{((4000 + id[0] * 137 % 1500 + day.DayOfYear * id[0] * 31 % 500) * 0.01m).Plain()},{(id[0] * 100).Plain()}\n"
                                )
                        )
                )
        );

    private static Desk Market()
    {
        const string Amsterdam = "A B C D E F G H M N S";
        const string Brussels = "V W X Y";
        static string Rows(string ids, Func<string, string> row) => string.Concat(ids.Split(' ').Select(id => row(id) + "\n"));
        static string Lines(string index, string ids) =>
            Rows(ids, id => $"{index},2024-05-06,{id},1000003,0.85,{(id == "A" ? "0.712345678901" : "1")}");
        var desk = new Desk();
        desk.Import(
            (
                "own.toml",
                "code = \"OWN\"\nname = \"Own\"\ncorporate_actions = \"bel\"\nweighting = \"price\"\ncurrency = \"USD\""
            ),
            (
                "instruments.csv",
                "instrument,name,currency,market,country,industry\nU,U,USD,XNYS,US,10\nP,P,GBX,XLON,GB,10\n"
                    + Rows(Amsterdam, id => $"{id},{id},EUR,XAMS,NL,{(id[0] % 2 == 0 ? "30" : "55")}")
                    + Rows(Brussels, id => $"{id},{id},EUR,XBRU,BE,30")
            ),
            Closes(new(2024, 5, 2), new(2024, 6, 26), $"{Amsterdam} {Brussels} U P", (id, day) => id switch
                {
                    "S" or "U" or "X" or "Y" => day > new LocalDate(2024, 5, 15),
                    "F" => day < new LocalDate(2024, 5, 16),
                    "G" or "H" => day < new LocalDate(2024, 5, 28),
                    _ => true,
                }),
            (
                "rates.csv",
                "date,currency,per_eur,series\n2024-04-30,USD,1.0731,closing\n2024-05-09,USD,1.0810,reference\n2024-05-20,USD,1.09,closing\n2024-04-30,GBP,0.8554,reference"
            ),
            ("tax.csv", "date,country,withholding\n2020-01-01,NL,15%\n2020-01-01,GB,0"),
            (
                "shares.csv",
                "date,instrument,shares\n2024-05-13,E,1333337\n"
                    + Rows($"{Amsterdam} {Brussels}", id => $"2024-05-02,{id},1000003")
            ),
            ("free-float.csv", "date,instrument,free_float\n" + Rows($"{Amsterdam} {Brussels}", id => $"2024-05-02,{id},0.62")),
            (
                "shareholdings.csv",
                "date,instrument,holder,stake,kind,board_seat,concert\n2024-05-03,X,Fund,0.9,fund,no,\n2024-05-03,Y,Fund,0.85,fund,yes,\n2024-05-03,Y,One,0.03,investor,no,pact\n2024-05-03,Y,Two,0.03,investor,no,pact"
            ),
            (
                "actions.csv",
                TwoShares.ActionColumns
                    + "\n"
                    + string.Join('\n', Actions.Split('\n').Select(row => row + new string(',', 15 - row.Count(c => c == ','))))
            ),
            (
                "launch.csv",
                "index,date,level\nAEXDI,2024-05-06,0\n" + Rows("AEX AMX AAX BEL20 OWN", index => $"{index},2024-05-06,777.70")
            ),
            (
                "composition.csv",
                "index,date,instrument,shares,free_float,capping\n"
                    + Lines("AEX", "A B C D E F G H")
                    + Lines("AMX", "M")
                    + Lines("BEL20", "V W")
                    + Lines("OWN", "A B C D E F G H P")
            )
        );
        return desk;
    }
}
