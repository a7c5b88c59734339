namespace EventLedger.Tests;

/// <summary>Trades on <see cref="TwoShares.Tuesday"/>, in a few words.</summary>
internal static class Trading
{
    /// <param name="trades">Such as "09:00:01 A 102". A fourth word cancels.</param>
    public static string Csv(params IEnumerable<string> trades) =>
        "time,instrument,price,cancelled\n"
        + string.Join(
            '\n',
            trades
                .Select(trade => trade.Split(' '))
                .Select(words =>
                    $"{(words[0].Contains('T') ? words[0] : $"{TwoShares.Tuesday}T{words[0]}+02:00")},{words[1]},{words[2]},{words.ElementAtOrDefault(3)}"
                )
        );

    /// <returns>The command that plays them from a file.</returns>
    public static string Playing(this Desk desk, params IEnumerable<string> trades) =>
        $"live --trades '{desk.Write("trades.csv", Csv(trades))}'";

    public static List<Row> Play(this Desk desk, string until, params IEnumerable<string> trades) =>
        desk.Table($"{desk.Playing(trades)} --until {until}");

    /// <returns>Such as "09:00:15 1010.00 live".</returns>
    public static List<string> Of(this IEnumerable<Row> rows, string index = "TWO") =>
        [.. rows.Where(row => row["index"] == index).Select(row => $"{row["time"][11..19]} {row.Cells("level", "status")}")];

    /// <summary>Ends Tuesday early, to keep a test short.</summary>
    public static Desk EndingAt(this Desk desk, string time, string day = TwoShares.Tuesday)
    {
        desk.Run($"enter holiday --calendar euronext --date {day} --closes-at {time}");
        return desk;
    }

    /// <summary>Built-in indices at 1000 on Monday, of which A is 70%, B 10% and C 20%.</summary>
    public static Desk Family(string market, params string[] indices)
    {
        var desk = new Desk();
        (string Id, int Shares)[] lines = [("A", 70), ("B", 10), ("C", 20)];
        var baskets = indices.Where(index => !index.EndsWith("DI", StringComparison.Ordinal) && index != "AAX");
        string Rows(Func<(string Id, int Shares), string> row) => string.Concat(lines.Select(line => "\n" + row(line)));
        desk.Import(
            (
                "instruments.csv",
                "instrument,name,currency,market,country" + Rows(line => $"{line.Id},Share {line.Id},EUR,{market},NL")
            ),
            ("prices.csv", "date,instrument,close" + Rows(line => $"{TwoShares.Monday},{line.Id},100")),
            ("shares.csv", "date,instrument,shares" + Rows(line => $"{TwoShares.Monday},{line.Id},{line.Shares.Plain()}")),
            ("tax.csv", "date,country,withholding\n2020-01-01,NL,15%"),
            (
                "launch.csv",
                "index,date,level"
                    + string.Concat(
                        indices.Select(index =>
                            $"\n{index},{TwoShares.Monday},{(index.EndsWith("DI", StringComparison.Ordinal) ? 0 : 1000).Plain()}"
                        )
                    )
            ),
            (
                "composition.csv",
                "index,date,instrument,shares"
                    + string.Concat(
                        baskets.Select(index => Rows(line => $"{index},{TwoShares.Monday},{line.Id},{line.Shares.Plain()}"))
                    )
            )
        );
        desk.Run("close");
        return desk;
    }
}
