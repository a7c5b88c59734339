using Microsoft.AspNetCore.Components;

namespace EventLedger.Web.Pages;

/// <summary>A table that can be sorted, paged and downloaded, all by its address. A cell links to whatever its column names.</summary>
public partial class Sheet
{
    private const int PageRows = 600;

    private List<SheetColumn> columns = [];
    private List<Cells> rows = [];
    private int shownPage;
    private int pages;
    private decimal heaviest;

    [Parameter, EditorRequired]
    public Table Table { get; set; } = null!;

    [Parameter, EditorRequired]
    public string Title { get; set; } = "";

    /// <summary>Tells it from the page's other tables. By default the table's name.</summary>
    [Parameter]
    public string? Id { get; set; }

    [Parameter]
    public string? Note { get; set; }

    /// <summary>The columns to show, between commas, each as <c>name</c> or <c>name:Heading</c>. The CSV always has them all.</summary>
    [Parameter]
    public string? Show { get; set; }

    /// <summary>The index whose days the dates are, if no column names it.</summary>
    [Parameter]
    public string? Index { get; set; }

    /// <summary>Draws a cell, or gives null to leave it as usual.</summary>
    [Parameter]
    public Func<Cells, string, RenderFragment?>? Cell { get; set; }

    [Parameter]
    public Func<Cells, string?>? RowClass { get; set; }

    /// <summary>Says why there are no rows, and what to do next.</summary>
    [Parameter]
    public RenderFragment? Empty { get; set; }

    [Parameter]
    public RenderFragment? Tools { get; set; }

    /// <summary>The order of its rows has a meaning, so it cannot be sorted.</summary>
    [Parameter]
    public bool Fixed { get; set; }

    [Parameter]
    public bool Filter { get; set; }

    /// <summary>Scrolls within itself, under its headings.</summary>
    [Parameter]
    public bool Tall { get; set; }

    /// <summary>The same, in less room.</summary>
    [Parameter]
    public bool Brief { get; set; }

    [Parameter]
    public bool Nested { get; set; }

    [Parameter]
    public bool Posted { get; set; }

    [Parameter]
    public string? Form { get; set; }

    private string Key => Id ?? Table.Name;

    private string? Sort => Visit.Query.Text($"sort.{Key}");

    protected override void OnParametersSet()
    {
        columns = SheetColumn.Of(Table, Show);
        rows = Table.Cells();
        if (columns.Find(column => column.At >= 0 && column.Name == Sort?.TrimStart('-')) is { } by && !Fixed)
            rows = by.Sorted(rows, descending: Sort![0] == '-');
        pages = Math.Max(1, (rows.Count + PageRows - 1) / PageRows);
        shownPage = (int)Math.Clamp(Visit.Query.Whole($"page.{Key}") ?? 1, 1, pages);
        heaviest = rows.Max(row => row.Number("weight")) ?? 0;
        if ((Visit.Posted ?? Visit.Query).Text("csv") == Key && Visit.Receipt is null)
        {
            using var csv = new MemoryStream();
            ReportWriter.Write(Report.Of(Table with { Rows = [.. rows.Select(row => row.Values)] }), ReportFormat.Csv, csv);
            Visit.Instead = Results.File(
                csv.ToArray(),
                "text/csv; charset=utf-8",
                $"{(Index is null ? "" : Index + "-")}{Key}.csv"
            );
        }
    }

    private string? SortOf(SheetColumn column) =>
        Sort == column.Name ? "ascending"
        : Sort == "-" + column.Name ? "descending"
        : null;

    /// <summary>Figures start with the largest, and words with A.</summary>
    private string SortLink(SheetColumn column)
    {
        var descending = SortOf(column) is { } now ? now == "ascending" : column.IsNumber;
        return Links.Here(($"sort.{Key}", descending ? "-" + column.Name : column.Name), ($"page.{Key}", null));
    }

    private string PageLink(int number) => Links.Here(($"page.{Key}", number.Plain()));

    private string? LinkOf(Cells row, string column) =>
        (column, row[column]) switch
        {
            ("index", string code) => Links.Index(code),
            ("instrument", string id) => Links.Instrument(id),
            ("action" or "id", string id) => Links.Action(id),
            ("event" or "position" or "superseded_by", long position) => Links.Event(position),
            ("clause", string clause) => Links.Clause(clause),
            ("change", long change) => Links.To($"/approvals/{change.Plain()}"),
            ("complaint", long complaint) => Links.To($"/complaints/{complaint.Plain()}"),
            ("proposal", string id) => Links.To($"/proposals/{Uri.EscapeDataString(id)}"),
            ("date" or "first_day" or "largest_on", LocalDate day)
                when (row.Text("index") ?? Index) is { } code && day <= Visit.LastClose => Links.Day(code, day),
            _ => null,
        };
}
