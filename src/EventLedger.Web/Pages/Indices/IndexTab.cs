namespace EventLedger.Web.Pages;

/// <summary>One of an index's pages. A date that is no trading day stands for the close before it.</summary>
public abstract class IndexTab : ConsolePage
{
    /// <summary>The index's row of <see cref="ShowOverview"/>.</summary>
    protected Cells Head { get; private set; }

    protected string Code => Head.Text("index")!;

    protected LocalDate Day => Head.Date("date")!.Value;

    protected bool HasLines => Head.Text("kind") != IndexKind.Dividend.Word();

    protected sealed override async Task<string> Load()
    {
        if ((await Visit.Need(new ShowOverview([Visit.Route("index")], Moment.Date))).Cells("indices") is [var head])
        {
            Head = head;
            return $"{Code} {await LoadTab()}";
        }
        Visit.Refuse(
            new("That index had no close by then", "Choose a later date, or go back to the present"),
            StatusCodes.Status404NotFound
        );
        return "";
    }

    /// <returns>The title, after the index's code.</returns>
    protected abstract Task<string> LoadTab();
}
