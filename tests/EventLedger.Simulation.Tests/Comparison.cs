using EventLedger.Application;
using EventLedger.Formats.Reports;
using EventLedger.Projections;
using EventLedger.Simulation.Model;

namespace EventLedger.Simulation;

/// <summary>Sets the ledger's answers against the model's.</summary>
internal sealed class Comparison(Subject ledger, List<Book> books)
{
    private readonly List<(long Position, Dictionary<string, List<State>> Official)> past = [];

    public Task Official()
    {
        past.Add((ledger.Position, books.ToDictionary(book => book.Index.Code, book => book.Official.ToList())));
        return Levels(new([], Precise: true), past[^1].Official);
    }

    public Task Earlier(Random random)
    {
        var (position, official) = past[random.Next(past.Count)];
        return Levels(new([], Precise: true) { KnownAt = position.Plain() }, official);
    }

    public Task Corrected(Book book) =>
        Levels(
            new(book.Index.Code == "PX1" ? ["PX1", "CACDI"] : [book.Index.Code], Precise: true) { View = View.Corrected },
            new() { [book.Index.Code] = book.Corrected() }
        );

    public async Task Composition(Book book, Random random)
    {
        var state = book.Official[random.Next(book.Official.Count)];
        var lines = await Rows(
            new ShowComposition(book.Index.Code, new(state.Day.Year, state.Day.Month, state.Day.Day)),
            "composition"
        );
        Assert.Equal(
            state.Lines.Keys.Order(StringComparer.Ordinal),
            lines.Select(line => (string)line["instrument"]!).Order(StringComparer.Ordinal)
        );
        foreach (var row in lines)
        {
            var (line, where) = (
                state.Lines[(string)row["instrument"]!],
                $"{row["instrument"]} in {book.Index.Code} on {Delivery.Text(state.Day)}"
            );
            Agree(
                row,
                where,
                ("shares", line.Weight.Shares),
                ("free_float", line.Weight.FreeFloat),
                ("capping", line.Weight.Capping),
                ("price", line.Price)
            );
        }
    }

    private static void Agree(Dictionary<string, object?> row, string where, params (string Column, Fraction Expected)[] figures)
    {
        foreach (var (column, expected) in figures)
        {
            if (!expected.IsNear((decimal)row[column]!))
                Assert.Fail(
                    $"The {column} of {where} is {Delivery.Text(row[column])}, and in the model {expected.Roughly().Plain()}."
                );
        }
    }

    private async Task Levels(ListLevels query, Dictionary<string, List<State>> expected)
    {
        var rows = await Rows(query, "levels");
        Assert.Equal(expected.Sum(index => index.Value.Count * (index.Key == "PX1" ? 2 : 1)), rows.Count);
        foreach (var row in rows)
        {
            var (code, day) = ((string)row["index"]!, ((LocalDate)row["date"]!).ToDateOnly());
            var (levels, where) = (
                expected[code == "CACDI" ? "PX1" : code].Single(state => state.Day == day).Levels,
                $"{code} on {Delivery.Text(day)} ({query.View} {query.KnownAt})"
            );
            if (code == "CACDI")
                Agree(row, where, ("level", levels.Points));
            else
                Agree(
                    row,
                    where,
                    ("divisor", levels.Divisor),
                    ("level", levels.Level),
                    ("net", levels.Net),
                    ("gross", levels.Gross)
                );
        }
    }

    private async Task<List<Dictionary<string, object?>>> Rows(Query query, string name)
    {
        var answer = await ledger.Send(query);
        Assert.True(answer.Refusal is null, string.Join('\n', answer.Refusal?.Problems ?? []));
        Table table = answer.Value.Table(name);
        return [.. table.Rows.Select(row => table.Columns.Select(column => column.Name).Zip(row).ToDictionary())];
    }
}
