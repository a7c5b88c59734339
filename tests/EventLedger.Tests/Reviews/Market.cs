using NodaTime.Text;

namespace EventLedger.Tests.Reviews;

/// <summary>
/// The input files of a made-up market that opens on 2 January 2024. Rows are written as "column=value column=value". Unless a
/// test says otherwise a company has a million shares at 10, all of them free, and 0.4% of them trade each day: about 100% a year.
/// </summary>
/// <remarks>The reviews of 2024 have their cut-offs on 16 February and 24 May, and take effect after 15 March and 21 June.</remarks>
internal sealed class Market(string mic, string through, string calendar = TradingCalendar.Euronext)
{
    public const string Start = "2024-01-02";
    public const string AfterMarch = "2024-03-18";
    public const string AfterJune = "2024-06-24";

    private readonly Dictionary<string, List<Dictionary<string, string>>> tables = [];
    private readonly Dictionary<string, string> profiles = [];
    private readonly Dictionary<(string Instrument, LocalDate Day), string> closes = [];
    private readonly Dictionary<string, string> otherFiles = [];

    /// <summary>The market of a built-in index, which starts on the first day and selects its own lines.</summary>
    public static Market Of(string index, string through)
    {
        var definition = Methodology.BuiltInIndices.Named(index)!;
        return new Market(index is "EU500" or "EZ300" ? "XAMS" : definition.Markets[0], through, definition.Calendar).Launch(
            index
        );
    }

    /// <summary>A ledger with the market's files, closed with every review as proposed, and verified.</summary>
    public static Desk Closed(Market market, string options = "--approve-reviews")
    {
        var desk = new Desk();
        desk.Import(market.Files());
        desk.Run($"close {options}");
        desk.Run("verify --reviews");
        return desk;
    }

    /// <summary>At a level of 10 the BEL 20 asks a size of 3,000,000, the BEL Mid 550,000 and the BEL Small 55,000.</summary>
    public Market Launch(string index, string lines = "", string day = Start)
    {
        foreach (var line in lines.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            Row("composition", $"index={index} date={day} instrument={line} shares=1000000");
        return Row("launch", $"index={index} date={day} level=10");
    }

    /// <param name="ids">One or more, with spaces between.</param>
    public Market Company(string ids, string profile = "", long shares = 1_000_000, decimal daily = 0.004m, decimal freeFloat = 1)
    {
        var first = Cells(profile).GetValueOrDefault("listed", Start);
        var country = mic switch
        {
            "XBRU" => "BE",
            "XDUB" => "IE",
            _ => "NL",
        };
        foreach (var id in ids.Split(' '))
        {
            profiles[id] = $"instrument={id} name={id} currency=EUR market={mic} country={country} {profile}";
            Row("instruments", profiles[id]);
            Row("shares", $"date={first} instrument={id} shares={shares.Plain()}");
            Row("free-float", $"date={first} instrument={id} free_float={freeFloat.Plain()}");
            Closes(id, first, 10, shares * daily);
        }
        return this;
    }

    /// <summary>C01, C02 and so on, each 10,000 shares smaller than the one before, from 990,000.</summary>
    public Market Companies(int count)
    {
        for (var number = 1; number <= count; number++)
            Company(Numbered(number), shares: 1_000_000 - 10_000 * number);
        return this;
    }

    public static string Numbered(int first, int? last = null) =>
        string.Join(' ', Enumerable.Range(first, (last ?? first) - first + 1).Select(n => "C" + n.Plain().PadLeft(2, '0')));

    /// <summary>The text of version 24-01 of a book.</summary>
    public static string RuleChange(string book, string effective, params string[] parameters) =>
        $"""
            rule_book = "{book}"
            version = "24-01"
            effective = {effective}
            reason = "Decided by the supervisor"
            [parameters]
            {string.Join('\n', parameters)}
            """;

    public Market Change(string id, string day, string profile) => Row("instruments", $"{profiles[id]} date={day} {profile}");

    /// <summary>From that day on. Without a price the share has no closes.</summary>
    public Market Closes(string id, string from, decimal? price, decimal volume = 4000)
    {
        var days = new TradingCalendar(calendar, new HashSet<LocalDate>()).Days(Day(from).PlusDays(-1), Day(through));
        foreach (var day in days)
        {
            closes.Remove((id, day));
            if (price is { } close)
                closes[(id, day)] = $"{day.Iso()},{id},{close.Plain()},{volume.Brief(0)}";
        }
        return this;
    }

    public Market Action(string type, string instrument, string exDate, string terms = "") =>
        Row("actions", $"id={type}-{instrument} type={type} instrument={instrument} ex_date={exDate} {terms}");

    public Market Row(string table, string cells)
    {
        tables.TryAdd(table, []);
        tables[table].Add(Cells(cells));
        return this;
    }

    public Market File(string name, string text)
    {
        otherFiles[name] = text;
        return this;
    }

    private IEnumerable<(string Name, string Text)> Files()
    {
        yield return ("prices.csv", string.Join('\n', closes.Values.Prepend("date,instrument,close,volume")));
        foreach (var (name, rows) in tables)
        {
            var columns = rows.SelectMany(row => row.Keys).Distinct().ToList();
            var lines = rows.Select(row => string.Join(',', columns.Select(row.GetValueOrDefault)));
            yield return (name + ".csv", string.Join('\n', lines.Prepend(string.Join(',', columns))));
        }
        foreach (var (name, text) in otherFiles)
            yield return (name, text);
    }

    private static LocalDate Day(string iso) => LocalDatePattern.Iso.Parse(iso).Value;

    private static Dictionary<string, string> Cells(string row) =>
        row.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(cell => cell.Split('='))
            .GroupBy(cell => cell[0])
            .ToDictionary(column => column.Key, column => column.Last()[1]);
}
