namespace EventLedger.Tests;

/// <summary>
/// A market to check by hand. A and B each have 100 shares at 100 on Monday 6 May 2024, so the divisor is 20 and the level 1000.
/// C is listed in Amsterdam too and U in New York, in dollars at 1.25 to the euro. Dutch dividends lose 15% to tax.
/// </summary>
internal static class TwoShares
{
    public const string Monday = "2024-05-06";
    public const string Tuesday = "2024-05-07";
    public const string Wednesday = "2024-05-08";
    public const string Thursday = "2024-05-09";
    public const string Friday = "2024-05-10";

    public const string ActionColumns =
        "id,type,instrument,ex_date,amount,currency,eur_amount,basis,new,held,price,other,fraction,fungible,announced,corrects";

    /// <summary>The index is TWO. Monday is closed.</summary>
    public static Desk Launched(string treatments = "europe", string more = "", string? ledger = null)
    {
        var desk = new Desk(ledger);
        desk.Import(Files(treatments, more));
        desk.Run("close");
        return desk;
    }

    public static (string Name, string Text)[] Files(string treatments = "europe", string more = "") =>
        [
            (
                "two.toml",
                $"code = \"TWO\"\nname = \"Two shares\"\ncorporate_actions = \"{treatments}\"\nmarkets = [\"XAMS\"]\n{more}"
            ),
            (
                "instruments.csv",
                """
                instrument,name,currency,market,country
                A,Share A,EUR,XAMS,NL
                B,Share B,EUR,XAMS,NL
                C,Share C,EUR,XAMS,NL
                U,Share U,USD,XNYS,US
                """
            ),
            ("prices.csv", $"date,instrument,close\n2024-05-03,A,100\n2024-05-03,B,100\n{Monday},A,100\n{Monday},B,100"),
            ("rates.csv", "date,currency,per_eur,series\n2024-05-03,USD,1.25,closing\n2024-05-03,USD,1.25,reference"),
            ("tax.csv", "date,country,withholding\n2020-01-01,NL,15%"),
            ("launch.csv", $"index,date,level\nTWO,{Monday},1000"),
            ("composition.csv", $"index,date,instrument,shares\nTWO,{Monday},A,100\nTWO,{Monday},B,100"),
        ];

    /// <param name="closes">Such as "A=49 C=40". B closes at 100 unless it is named.</param>
    public static (string Name, string Text) Prices(string day, string closes) =>
        (
            $"prices-{day}.csv",
            "date,instrument,close\n"
                + string.Join(
                    '\n',
                    Desk.Words(closes.Contains("B=", StringComparison.Ordinal) ? closes : closes + " B=100")
                        .Select(close => $"{day},{close.Replace('=', ',')}")
                )
        );

    public static Ran Close(this Desk desk, string day, string closes)
    {
        desk.Import(Prices(day, closes));
        return desk.Run("close");
    }

    /// <returns>The level, net and gross as published, such as "990.00 998.50 1000.00".</returns>
    public static string Levels(this Desk desk, string day, string options = "", string index = "TWO") =>
        Assert.Single(desk.Table($"levels {index} --from {day} --to {day} {options}")).Cells("level", "net", "gross");

    public static decimal Divisor(this Desk desk, string day, string options = "") =>
        Assert.Single(desk.Table($"levels TWO --from {day} --to {day} {options}")).Number("divisor");

    /// <returns>Such as "A=200 B=100".</returns>
    public static string Shares(this Desk desk, string day, string options = "") =>
        string.Join(
            ' ',
            desk.Table($"composition TWO --date {day} {options}")
                .Select(line => $"{line["instrument"]}={line["shares"]}")
                .Order(StringComparer.Ordinal)
        );
}
