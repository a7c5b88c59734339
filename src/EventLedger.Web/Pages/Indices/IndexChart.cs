namespace EventLedger.Web.Pages;

/// <summary>The data of an index's chart. It runs to the last close whatever the date, so that any day can be clicked.</summary>
public sealed class IndexChart : ConsolePage
{
    protected override async Task<string> Load()
    {
        var (index, wantsMarks) = (Visit.Route("index"), Visit.Route("part") == "marks");
        var report = await Visit.Need(wantsMarks ? new ListMarks(index) : new ListLevels([index]));
        if (Visit.Refusal is null)
        {
            Visit.Instead = wantsMarks
                ? ChartData.Marks(report.Cells("marks").Select(row => (row.Date("date"), row.Text("kind"), row.Text("what"))))
                : ChartData.Series(report.Part("levels"), ("level", "Price"), ("net", "Net"), ("gross", "Gross"));
        }
        return index;
    }
}
