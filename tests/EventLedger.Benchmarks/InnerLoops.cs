using System.Text;
using BenchmarkDotNet.Attributes;
using EventLedger.Application;
using EventLedger.Formats.Input;
using EventLedger.Log;
using EventLedger.Methodology;
using EventLedger.Projections;
using MediatR;
using Microsoft.Extensions.DependencyInjection;

namespace EventLedger.Benchmarks;

/// <summary>What a replay or an import does millions of times, on one index of 500 lines and a month of closes.</summary>
[MemoryDiagnoser]
public class InnerLoops
{
    private const int Lines = 500;
    private const int Days = 20;

    private static readonly LocalDate Launch = new(2024, 6, 3);

    private readonly decimal[] figures = [1234.56789012345678m, 987.654321098765432m, 981.234567890123456m];
    private InputFile prices = null!;
    private Ledger ledger = null!;
    private FamilyState launched = null!;
    private long closes;

    [GlobalSetup]
    public async Task SetUp()
    {
        var (random, ids) = (new Random(1), Enumerable.Range(0, Lines).Select(number => $"S{number.Plain()}").ToList());
        var days = new TradingCalendar(TradingCalendar.Euronext, new HashSet<LocalDate>())
            .Days(Launch.PlusDays(-1), Dates.Latest)
            .Take(Days + 1);
        prices = File(
            "prices.csv",
            "date,instrument,close,volume",
            days.SelectMany(day =>
                ids.Select(id =>
                    $"{day.Iso()},{id},{(random.Next(90_000, 110_000) / 1000m).Plain()},{random.Next(1_000_000).Plain()}"
                )
            )
        );
        InputFile[] files =
        [
            prices,
            File("wide.toml", "code = \"WIDE\"", ["name = \"Wide\"", "corporate_actions = \"europe\""]),
            File("instruments.csv", "instrument,name,currency,market,country", ids.Select(id => $"{id},{id},EUR,XPAR,FR")),
            File("launch.csv", "index,date,level", [$"WIDE,{Launch.Iso()},1000"]),
            File(
                "composition.csv",
                "index,date,instrument,shares,free_float",
                ids.Select(id => $"WIDE,{Launch.Iso()},{id},{random.Next(1, 1 << 30).Plain()},0.85")
            ),
        ];
        var store = new MemoryEventStore();
        var connection = new Connection(() => store, "memory", SystemClock.Instance);
        var sender = new ServiceCollection()
            .AddSingleton(connection)
            .AddLedgerRequests()
            .BuildServiceProvider()
            .GetRequiredService<ISender>();
        _ = (await sender.Send(new Import(files, new()))).Value;
        _ = (await sender.Send(new Close(Launch))).Value;
        ledger = connection.Read();
        (launched, closes) = (ledger.History.Carried("WIDE").Value, ledger.Log.PositionsOf<ClosesRecorded>()[0]);
    }

    [Benchmark(OperationsPerInvoke = Lines * (Days + 1))]
    public Delivery ReadARowOfPrices() => DeliveryReader.Read([prices], new());

    [Benchmark(OperationsPerInvoke = Lines)]
    public ILedgerEvent DecodeAStoredClose() => ledger.Log.Read(closes);

    [Benchmark(OperationsPerInvoke = Lines * Days)]
    public FamilyState CloseALine()
    {
        var state = launched.Copy();
        for (var day = 0; day < Days; day++)
            _ = FamilyDay
                .Close(ledger.Facts, state, FamilyDay.Next(ledger.Facts, state)!.Value, CalculationVersions.Newest)
                .Value;
        return state;
    }

    [Benchmark(OperationsPerInvoke = Lines)]
    public string HashALine() => StateWriter.Hash(launched.Find("WIDE")!, Launch);

    [Benchmark]
    public decimal CarryAReturnLevel() => ((Rational)figures[0] * figures[1] / figures[2]).Carry();

    private static InputFile File(string name, string header, IEnumerable<string> rows)
    {
        var bytes = Encoding.UTF8.GetBytes(string.Join('\n', rows.Prepend(header)) + "\n");
        return new(name, bytes.Length, () => new MemoryStream(bytes));
    }
}
