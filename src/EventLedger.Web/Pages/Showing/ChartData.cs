namespace EventLedger.Web.Pages;

/// <summary>What chart.js fetches. Figures go as text, so the readout shows the ledger's digits and not a double's.</summary>
internal static class ChartData
{
    public static IResult Series(Table table, params (string Column, string Name)[] lines)
    {
        var rows = table.Cells();
        return Results.Json(
            new
            {
                Dates = rows.Select(row => row.Date("date")?.Iso()),
                Series = lines
                    .Where(line => rows.Exists(row => row[line.Column] is not null))
                    .Select(line => new { line.Name, Values = rows.Select(row => row.Number(line.Column)?.Plain()) }),
            }
        );
    }

    public static IResult Marks(IEnumerable<(LocalDate? Date, string? Kind, string? What)> marks) =>
        Results.Json(
            marks.Select(mark => new
            {
                Date = mark.Date?.Iso(),
                mark.Kind,
                mark.What,
            })
        );
}
