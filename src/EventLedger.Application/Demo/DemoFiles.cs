using System.Globalization;

namespace EventLedger.Application.Demo;

/// <summary>The input files of a made-up market, as they are written.</summary>
internal sealed class DemoFiles(Func<string, Stream> create) : IDisposable
{
    private static readonly string[] Terms =
    [
        "amount",
        "currency",
        "new",
        "held",
        "price",
        "other",
        "fraction",
        "announced",
        "corrects",
    ];

    private static readonly Dictionary<string, string> Headers = new()
    {
        ["instruments"] = "instrument,name,currency,market,country,industry,listed",
        ["prices"] = "date,instrument,close,volume",
        ["rates"] = "date,currency,per_eur,series",
        ["shares"] = "date,instrument,shares",
        ["free-float"] = "date,instrument,free_float",
        ["holdings"] = "date,instrument,holder,stake,kind,board_seat",
        ["tax"] = "date,country,withholding",
        ["holidays"] = "calendar,date",
        ["actions"] = "id,type,instrument,ex_date," + string.Join(',', Terms),
        ["launch"] = "index,date,level",
        ["composition"] = "index,date,instrument,shares,free_float",
    };

    private readonly Dictionary<string, StreamWriter> open = [];
    private int actions;

    public void Row(string table, params ReadOnlySpan<object?> cells)
    {
        if (!open.TryGetValue(table, out var file))
            (open[table] = file = Start($"{table}.csv")).WriteLine(Headers[table]);
        for (var at = 0; at < cells.Length; at++)
        {
            file.Write(
                cells[at] switch
                {
                    LocalDate date => date.Iso(),
                    double number => Math.Round(number, 4).ToString(CultureInfo.InvariantCulture),
                    var other => Convert.ToString(other, CultureInfo.InvariantCulture),
                }
            );
            file.Write(at + 1 < cells.Length ? ',' : '\n');
        }
    }

    /// <returns>Its id.</returns>
    public string Action(ActionType type, Company company, LocalDate exDate, params (string Name, object Value)[] terms)
    {
        var id = $"CA{(++actions).Plain()}";
        company.LastAction = exDate;
        Row(
            "actions",
            [id, type.Word(), company.Id, exDate, .. Terms.Select(name => terms.FirstOrDefault(term => term.Name == name).Value)]
        );
        return id;
    }

    public void Whole(string name, string text)
    {
        using var file = Start(name);
        file.WriteLine(text.ReplaceLineEndings("\n"));
    }

    public void Dispose()
    {
        foreach (var file in open.Values)
            file.Dispose();
    }

    private StreamWriter Start(string name) => new(create(name), bufferSize: 1 << 16) { NewLine = "\n" };
}
