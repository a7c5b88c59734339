namespace EventLedger.Tests.Properties;

/// <summary>
/// A seeded market of nine weeks over a year's end, with an index under each set of treatments, the CAC 40 and its dividend
/// points, and an All-Share family. Actions are drawn without regard to the closes.
/// </summary>
internal sealed class Story
{
    private static readonly string[] Members = ["A", "B", "C", "D", "E", "F"];

    private readonly Random random;

    public Story(int seed)
    {
        random = new(seed);
        Closes =
        [
            .. Days.Select(day =>
                Members
                    .Append("N")
                    .Where(id => day == Days[0] || id == "A" || random.Next(8) > 0)
                    .Select(id => $"{day},{id},{Price(id)}")
                    .ToList()
            ),
        ];
        Actions =
        [
            .. Enumerable
                .Range(0, 30)
                .Select(number => Action($"X{number.Plain()}", Days[random.Next(1, Days.Count)]))
                .DistinctBy(row => string.Join(',', row.Split(',')[1..4])),
        ];
    }

    public static IReadOnlyList<string> Days { get; } =
    [
        .. new TradingCalendar(TradingCalendar.Euronext, new HashSet<LocalDate>())
            .Days(new(2024, 11, 24), new(2025, 2, 4))
            .Select(day => day.Iso()),
    ];

    /// <summary>Rows of prices.csv, by day.</summary>
    public List<List<string>> Closes { get; }

    /// <summary>Rows of actions.csv.</summary>
    public List<string> Actions { get; }

    public static IEnumerable<(string Name, string Text)> Setting()
    {
        string[] own = ["europe", "bel", "all-share"];
        string[] baskets = [.. own.Select(name => name.ToUpperInvariant()), "PX1"];
        var instruments = Members
            .Append("N")
            .Select((id, at) => $"{id},Share {id},{(id == "C" ? "USD" : "EUR")},XPAR,FR,{(at % 2 == 0 ? "10" : "30")}");
        return
        [
            .. own.Select(name => ($"{name}.toml", $"code = \"{name}\"\nname = \"{name}\"\ncorporate_actions = \"{name}\"")),
            Table("instruments", "instrument,name,currency,market,country,industry", instruments),
            Table("shares", "date,instrument,shares", Members.Append("N").Select(id => $"2024-01-02,{id},1000003")),
            Table("rates", "date,currency,per_eur", Days.Select((day, at) => $"{day},USD,1.{(1000 + 7 * at).Plain()}")),
            Table("tax", "date,country,withholding", ["2020-01-01,FR,25%"]),
            Table(
                "launch",
                "index,date,level",
                [.. baskets.Append("PAX").Select(code => $"{code},{Days[0]},1000"), $"CACDI,{Days[0]},0"]
            ),
            Table(
                "composition",
                "index,date,instrument,shares,free_float",
                baskets.SelectMany(code => Members.Select(id => $"{code},{Days[0]},{id},1000003,0.85"))
            ),
        ];
    }

    public static (string Name, string Text) Table(string name, string header, IEnumerable<string> rows) =>
        ($"{name}.csv", string.Join('\n', rows.Prepend(header)));

    public static (string Name, string Text) PricesFile(IEnumerable<string> rows) =>
        Table("prices", "date,instrument,close", rows);

    public static (string Name, string Text) ActionsFile(IEnumerable<string> rows) =>
        Table("actions", "id,type,instrument,ex_date,amount,new,held,price,other,fraction", rows);

    /// <summary>Closes the story in instalments, and between them corrects, withdraws, catches up and restates.</summary>
    public IEnumerable<string> Commands(Desk desk)
    {
        yield return $"import {desk.Delivery([.. Setting(), ActionsFile(Actions)])}";
        for (var (closed, step) = (0, 0); closed < Days.Count; step++)
        {
            var next = Math.Min(Days.Count, closed + random.Next(4, 12));
            yield return $"import {desk.Delivery(PricesFile(Closes[closed..next].SelectMany(day => day)))}";
            yield return "close";
            closed = next;
            for (var turn = 0; turn < 3; turn++)
                yield return Afterthought(Days[random.Next(1, closed)], $"L{step.Plain()}{turn.Plain()}")
                    + " --reason Afterthought";
        }
    }

    private string Afterthought(string day, string id) =>
        random.Next(8) switch
        {
            0 => $"enter close --instrument {Pick(Members)} --date {day} --close {Price("A")} --correct",
            1 => $"enter rate --currency USD --date {day} --per-eur 1.3 --correct",
            2 => $"enter shares --instrument {Pick(Members)} --date {day} --shares 777777 --correct",
            3 => $"action withdraw {Pick(Actions).Split(',')[0]}",
            4 =>
                $"action {Pick(["dividend", "special-dividend"])} {Pick(Members)} --ex-date {day} --amount 0.77 --id {id} {Pick(["--late next-day", "--late restate", "--correct"])}",
            5 => $"restate {Pick(["CACDI", "PX1", "BEL", "PAX"])} --from {day}",
            _ => $"restate --from {Pick([day, Days[0]])}",
        };

    private T Pick<T>(IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];

    private string Price(string id) => (id == "N" ? random.Next(400, 600) / 100m : random.Next(80_000, 120_000) / 1000m).Plain();

    private string Action(string id, string day)
    {
        var (held, cash) = (random.Next(3, 10).Plain(), (random.Next(1, 300) / 100m).Plain());
        var (type, who, terms) = random.Next(20) switch
        {
            < 5 => ("dividend", Pick(Members), $"{cash},,,,,"),
            5 => ("scrip-dividend", Pick(Members), $",1,{held}0,,,"),
            < 8 => ("special-dividend", Pick(Members), $"{cash},,,,,"),
            < 10 => ("split", Pick(Members), $",2,{held},,,"),
            < 12 => ("bonus", Pick(Members), $",1,{held},,,"),
            < 15 => ("rights", Pick(Members), $",2,{held},{held}1,,"),
            15 => ("other-rights", Pick(Members), $"{cash},,,,,"),
            16 => ("tender", Pick(Members), $",,,1{held}0,,0.15"),
            17 => ("spin-off", Pick(Members), $",1,{held},5,N,"),
            18 => ("takeover", "E", ",1,1,,A,"),
            _ => ("removal", "F", ",,,,,"),
        };
        return $"{id},{type},{who},{day},{terms}";
    }
}
