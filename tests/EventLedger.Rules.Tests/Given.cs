using System.Globalization;
using CsCheck;
using NodaTime.Text;

namespace EventLedger.Methodology.Tests;

internal static class Given
{
    public static TradingCalendar Euronext { get; } = Calendar(TradingCalendar.Euronext);

    public static TradingCalendar Calendar(string name, params string[] holidays) => new(name, holidays.Select(Day).ToHashSet());

    public static LocalDate Day(string iso) => LocalDatePattern.Iso.Parse(iso).Value;

    public static decimal Number(string text) => decimal.Parse(text, CultureInfo.InvariantCulture);

    public static decimal[] Numbers(string list) => [.. list.Split(' ').Select(Number)];

    public static Rules Book(string name, params Parameter[] changes) =>
        new(BuiltInRuleBooks.Named(name)!, new(name, "changed", [.. changes]));

    public static IndexDefinition BuiltIn(string code) => BuiltInIndices.Named(code)!;

    public static InstrumentProfile Share(string id = "A", string market = "XAMS", string country = "NL") =>
        new(id, id, Currency.Euro, market, country);

    /// <summary>A file or folder of the checkout.</summary>
    public static string InCheckout(string path)
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "EventLedger.sln")))
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        return Path.Combine(folder.FullName, path);
    }

    /// <summary>The rows of a page's tables, as cells.</summary>
    public static IEnumerable<string[]> TableRows(string page) =>
        File.ReadLines(InCheckout(page))
            .Where(line => line.StartsWith('|'))
            .Select(line => line.Split('|', StringSplitOptions.TrimEntries)[1..^1]);

    /// <summary>The same cases on every run. CsCheck's own seed fixes only the first.</summary>
    public static void ForAll<T>(Gen<T> cases, int count, Action<T> holds)
    {
        var random = new PCG(stream: 1, seed: 20240315);
        for (var at = 0; at < count; at++)
            holds(cases.Generate(random, min: null, out _));
    }
}
