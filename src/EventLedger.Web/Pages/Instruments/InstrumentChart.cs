namespace EventLedger.Web.Pages;

/// <summary>The data of an instrument's chart.</summary>
public sealed class InstrumentChart : ConsolePage
{
    protected override async Task<string> Load()
    {
        var (id, wantsMarks) = (Visit.Query.Needed("id"), Visit.Route("part") == "marks");
        var report = await Visit.Need(wantsMarks ? new ListActions(id) : new ListPrices(id) { View = Moment.View });
        if (Visit.Refusal is null)
            Visit.Instead = wantsMarks
                ? ChartData.Marks(report.Cells("actions").Select(Mark))
                : ChartData.Series(report.Part("prices"), ("close", "Close"));
        return id;
    }

    private static (LocalDate?, string?, string?) Mark(Cells action) =>
        (
            action.Date("ex_date"),
            action.Text("type") == ActionType.Dividend.Word() ? "dividend" : "action",
            $"{action.Text("type")}: {action.Text("terms")}"
        );
}
