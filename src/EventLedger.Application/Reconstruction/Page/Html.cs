using System.Globalization;
using System.Net;

namespace EventLedger.Application;

/// <summary>Markup. Whatever else is put into it is escaped, so that users' text stays text.</summary>
internal sealed record Html(string Markup)
{
    public static Html None { get; } = new("");

    public static Html Of(FormattableString template) =>
        new(string.Format(CultureInfo.InvariantCulture, template.Format, [.. template.GetArguments().Select(Render)]));

    public static Html Join(params IEnumerable<object?> parts) => new(string.Concat(parts.Select(Render)));

    public static Html Paragraph(FormattableString text) => Of($"<p>{Of(text)}</p>\n");

    public static Html File(string name) => Of($"<code>{name}</code>");

    /// <summary>A second, smaller line in a cell.</summary>
    public static Html Aside(object? text) => text is null ? None : Of($"<small>{text}</small>");

    /// <param name="headings">One that starts with # heads a column of figures, and one with ~ a column of prose.</param>
    /// <param name="otherwise">Is said if there are no rows.</param>
    public static Html Table(string headings, IEnumerable<object?[]> rows, string? otherwise = null, string? caption = null)
    {
        var columns = headings.Split('|');
        string Class(int at) =>
            columns[at][0] switch
            {
                '#' => "figure",
                '~' => "prose",
                _ => "name",
            };
        var body = rows.Select(row => Of($"<tr>{row.Select((cell, at) => Of($"<td class=\"{Class(at)}\">{cell}</td>"))}</tr>\n"))
            .ToList();
        if (body.Count == 0)
            return otherwise is null ? None : Of($"<p class=\"none\">{otherwise}</p>\n");
        var head = columns.Select(
            (heading, at) => Of($"<th scope=\"col\" class=\"{Class(at)}\">{heading.TrimStart('#', '~')}</th>")
        );
        var title = caption is null ? None : Of($"<h3>{caption}</h3>\n");
        return Of($"{title}<div class=\"table\"><table><thead><tr>{head}</tr></thead><tbody>\n{body}</tbody></table></div>\n");
    }

    /// <summary>Shows a cell of a CSV file, marked so that the verifier compares the two.</summary>
    /// <param name="places">Rounds a number, and groups its digits.</param>
    public static Html Cite(SheetRow row, string column, int? places = null)
    {
        var text = row[column] switch
        {
            decimal number when places is { } shown => Grouped(number, shown),
            string time when column == "recordedAt" => time[..19].Replace('T', ' '),
            var cell => ReportWriter.Plain(cell),
        };
        return text.Length == 0 ? None : Of($"<span data-cite=\"{row.Sheet.File} {row.Number} {column}\">{text}</span>");
    }

    public static string Grouped(decimal number, int places) =>
        number.ToPlaces(places).ToString("N" + places.Plain(), CultureInfo.InvariantCulture);

    private static string Render(object? value) =>
        value switch
        {
            Html html => html.Markup,
            IEnumerable<Html> parts => string.Concat(parts.Select(part => part.Markup)),
            _ => WebUtility.HtmlEncode(ReportWriter.Plain(value)),
        };
}
