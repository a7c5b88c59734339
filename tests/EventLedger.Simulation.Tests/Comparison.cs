using EventLedger.Application;
using EventLedger.Formats.Reports;
using EventLedger.Projections;
using EventLedger.Simulation.Model;

namespace EventLedger.Simulation;

/// <summary>Sets the ledger's answers against the model's.</summary>
internal sealed class Comparison(Subject ledger, List<Book> books)
{
    private readonly List<(long Position, List<State> Official)> past = [];

    /// <param name="from">Leaves out the days before, which the last command cannot have changed.</param>
    public Task Official(DateOnly? from = null)
    {
        past.Add((ledger.Position, [.. books.SelectMany(book => book.Official)]));
        return Levels(
            new([], Precise: true) { From = from is null ? null : Delivery.Local(from.Value) },
            past[^1].Official.FindAll(state => !(state.Day < from))
        );
    }

    public Task Earlier(Random random)
    {
        var (position, official) = random.Pick(past);
        return Levels(new([], Precise: true) { KnownAt = position.Plain() }, official);
    }

    public Task Corrected(Book book)
    {
        var index = book.Index;
        var sectors = Market
            .Industries.Where(_ => index.FollowsListings)
            .Select(industry => (index with { Industry = industry }).Code);
        List<string> codes = index.DividendIndex is { } points ? [index.Code, points] : [index.Code, .. sectors];
        return Levels(new(codes, Precise: true) { View = View.Corrected }, book.Corrected());
    }

    public async Task Explanation(State state)
    {
        var report = Subject.Done(await ledger.Send(new Explain(state.Index.Code)));
        Assert.Equal(Delivery.Local(state.Day), report.Field("date"));
        Agree(
            report.Fields.ToDictionary(one => one.Column.Name, one => one.Value),
            $"{state.Index.Code} as explained",
            state.Levels
        );
    }

    public Task Composition(Book book, Random random) => Composition(random.Pick([.. random.Pick(book.Official).Published]));

    private static void Agree(Dictionary<string, object?> row, string where, Levels levels) =>
        Agree(row, where, ("divisor", levels.Divisor), ("level", levels.Level), ("net", levels.Net), ("gross", levels.Gross));

    private static void Agree(Dictionary<string, object?> row, string where, params (string Column, Fraction Expected)[] figures)
    {
        foreach (var (column, expected) in figures)
        {
            if (!expected.IsNear((decimal)row[column]!))
                Assert.Fail(
                    $"The {column} of {where} is {Delivery.Text(row[column])}, and in the model {Delivery.Text(expected.Roughly)}."
                );
        }
    }

    private async Task Composition(State state, Query? like = null)
    {
        var query = new ShowComposition(state.Index.Code, Delivery.Local(state.Day))
        {
            View = like?.View,
            KnownAt = like?.KnownAt,
        };
        var lines = await Rows(query, "composition");
        var where = $"in {state.Index.Code} on {Delivery.Text(state.Day)}";
        var odd = state.Lines.Keys.ToHashSet();
        odd.SymmetricExceptWith(lines.Select(line => (string)line["instrument"]!));
        Assert.True(odd.Count == 0, $"Only one of the ledger and the model has {string.Join(", ", odd)} {where}.");
        foreach (var row in lines)
        {
            var line = state.Lines[(string)row["instrument"]!];
            Agree(
                row,
                $"{line.Id} {where}",
                ("shares", line.Weight.Shares),
                ("free_float", line.Weight.FreeFloat),
                ("capping", line.Weight.Capping),
                ("price", line.Price)
            );
        }
    }

    private async Task Levels(ListLevels query, List<State> closes)
    {
        var expected = new Dictionary<(string Index, DateOnly Day), State>();
        foreach (var state in closes.SelectMany(close => close.Published))
        {
            expected[(state.Index.Code, state.Day)] = state;
            if (state.Index.DividendIndex is { } points)
                expected[(points, state.Day)] = state;
        }
        foreach (var row in await Rows(query, "levels"))
        {
            var (code, day) = ((string)row["index"]!, ((LocalDate)row["date"]!).ToDateOnly());
            var where = $"{code} on {Delivery.Text(day)} ({query.View} {query.KnownAt})";
            if (!expected.Remove((code, day), out var state))
                Assert.Fail($"The model has no level of {where}.");
            // The line that differs tells more than the divisor.
            if (row["divisor"] is decimal divisor && !state.Levels.Divisor.IsNear(divisor))
                await Composition(state, query);
            if (code == state.Index.Code)
                Agree(row, where, state.Levels);
            else
                Agree(row, where, ("level", state.Levels.Points));
        }
        Assert.Empty(expected.Keys);
    }

    private async Task<List<Dictionary<string, object?>>> Rows(Query query, string name)
    {
        Table table = Subject.Done(await ledger.Send(query)).Table(name);
        return [.. table.Rows.Select(row => table.Columns.Select(column => column.Name).Zip(row).ToDictionary())];
    }
}
