using System.Globalization;
using EventLedger.Benchmarks;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
int Number(int at, int otherwise) =>
    args.Length > at && int.TryParse(args[at], CultureInfo.InvariantCulture, out var given) ? given : otherwise;
if (args is not [var ledger, ..] || !File.Exists(ledger))
{
    await Console.Error.WriteLineAsync(
        "Give a closed SQLite ledger, which is only copied: LEDGER [TICKS=20] [DAYS=60] [TRADES_A_SECOND=100000]"
    );
    return 2;
}

Console.WriteLine($"{Environment.ProcessorCount.Plain()} cores; load {Bench.Load}");
if (Number(1, 20) is > 0 and var ticks)
{
    await Serving.Measure(ledger, ticks, Number(3, 100_000));
    await Storing.MeasureDay(ledger);
}
if (Number(2, 60) is > 0 and var days)
    await Storing.MeasureQueries(ledger, days);
return 0;
