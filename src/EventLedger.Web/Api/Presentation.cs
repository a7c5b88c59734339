using Microsoft.AspNetCore.Http.Extensions;

namespace EventLedger.Web;

internal enum AnswerFormat
{
    Json,
    Csv,
    Xlsx,
}

/// <summary>Which part of a report is sent, and in what form.</summary>
/// <param name="Table">The only table that is wanted. Paging goes by it, or else by the first.</param>
internal sealed record Presentation(AnswerFormat Format, string? Table, int Offset, int? Limit)
{
    public static IReadOnlyList<Member> Forms { get; } = [new("format", typeof(AnswerFormat)), new("table", typeof(string))];

    public static IReadOnlyList<Member> Paging { get; } = [new("offset", typeof(int)), new("limit", typeof(int))];

    public static Outcome<Presentation> Of(HttpRequest request, IReadOnlyDictionary<string, object> values, bool paged)
    {
        var wantsCsv = request.GetTypedHeaders().Accept.MaxBy(type => type.Quality ?? 1)?.MediaType == "text/csv";
        var format = (AnswerFormat?)values.GetValueOrDefault("format") ?? (wantsCsv ? AnswerFormat.Csv : AnswerFormat.Json);
        // A file cannot say that it is cut short, so it is whole unless a limit is asked for.
        var limit = paged
            ? (int?)values.GetValueOrDefault("limit") ?? (format == AnswerFormat.Json ? RequestLimits.PageRows : null)
            : null;
        return limit is < 1 or > RequestLimits.MostPageRows
            ? new Problem("It is out of range", $"Give 1 to {RequestLimits.MostPageRows.Plain()}", "limit", limit.Value.Plain())
            : new Presentation(
                format,
                (string?)values.GetValueOrDefault("table"),
                (int?)values.GetValueOrDefault("offset") ?? 0,
                limit
            );
    }

    /// <param name="position">Where the log stood. The next page is asked as known there, so no row is missed or repeated.</param>
    public IResult Show(HttpContext http, Report report, long? position)
    {
        if (Table is not null)
        {
            if (report.Tables.All(table => table.Name != Table))
                return Problems.Of(
                    StatusCodes.Status400BadRequest,
                    new Problem(
                        "The answer has no such table",
                        $"It has: {string.Join(", ", report.Tables.Select(table => table.Name).DefaultIfEmpty("none"))}",
                        "table",
                        Table
                    )
                );
            report = report with { Tables = [report.Table(Table)] };
        }
        object? page = null;
        if ((Limit is not null || Offset > 0) && report.Tables is [var first, ..])
        {
            var rows = first.Rows.Skip(Offset).Take(Limit ?? int.MaxValue).ToList();
            var next = (long)Offset + rows.Count < first.Rows.Count ? Next(http.Request, Offset + rows.Count, position) : null;
            if (next is not null)
                http.Response.Headers.Link = $"<{next}>; rel=\"next\"";
            page = new
            {
                Table = first.Name,
                Offset,
                Total = first.Rows.Count,
                Next = next,
            };
            report = report with { Tables = [first with { Rows = rows }, .. report.Tables.Skip(1)] };
        }
        // A script that looks only at the status must not take a close that stopped short for a whole one.
        return report.Verdict != Verdict.Done ? Conflict(report, page)
            : Format == AnswerFormat.Json ? Results.Json(Body(report, page))
            : File(http, report);
    }

    private static string Next(HttpRequest request, int offset, long? position)
    {
        var query = new QueryBuilder(request.Query.Where(pair => pair.Key != "offset")) { { "offset", offset.Plain() } };
        if (position > 0 && !request.Query.ContainsKey("known_at"))
            query.Add("known_at", position.Value.Plain());
        return UriHelper.BuildRelative(request.PathBase, request.Path, query.ToQueryString());
    }

    private static IResult Conflict(Report report, object? page) =>
        Results.Problem(
            report.Problems is [var first, ..] ? first.ToString() : string.Join(' ', report.Summary),
            statusCode: StatusCodes.Status409Conflict,
            title: report.Verdict == Verdict.Differs ? "A difference was found" : "The work stopped short",
            extensions: Body(report, page)
        );

    private static Dictionary<string, object?> Body(Report report, object? page) =>
        new()
        {
            ["verdict"] = report.Verdict.Word(),
            ["summary"] = report.Summary,
            ["fields"] = report
                .Fields.DistinctBy(field => field.Column.Name)
                .ToDictionary(field => field.Column.Name, field => Cell(field.Value)),
            ["tables"] = report.Tables.ToDictionary(table => table.Name, table => table.Rows.Select(row => Row(table, row))),
            ["warnings"] = report.Warnings,
            ["problems"] = Problems.Listed(report.Problems),
            ["page"] = page,
        };

    private static Dictionary<string, object?> Row(Table table, IReadOnlyList<object?> row) =>
        table.Columns.Index().ToDictionary(column => column.Item.Name, column => Cell(row[column.Index]));

    /// <summary>A decimal is text, because most JSON readers would round a number to 17 digits.</summary>
    private static object? Cell(object? cell) =>
        cell switch
        {
            decimal number => number.Plain(),
            LocalDate date => date.Iso(),
            Instant time => time.Iso(),
            _ => cell,
        };

    private IResult File(HttpContext http, Report report)
    {
        var content = new MemoryStream();
        ReportWriter.Write(report, Format == AnswerFormat.Csv ? ReportFormat.Csv : ReportFormat.Xlsx, content);
        content.Position = 0;
        if (report.Warnings.Count > 0)
            http.Response.Headers["Ledger-Warnings"] = report.Warnings.Count.Plain();
        return Results.File(
            content,
            Format == AnswerFormat.Csv
                ? "text/csv; charset=utf-8"
                : "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
        );
    }
}
