using System.Globalization;
using static EventLedger.Application.Html;

namespace EventLedger.Application;

/// <summary>A pack's report: one HTML file that loads nothing, and prints on A4.</summary>
internal static class ReportPage
{
    public static string Render(Dossier dossier, VerifierKey key)
    {
        var (scope, figures, findings, records) = (
            dossier.Scope,
            new FigureSections(dossier),
            new PeriodFindings(dossier),
            new RecordSections(dossier)
        );
        var judgements = new Judgements(dossier).Rows;
        List<Section> sections =
        [
            new("levels", "Levels", figures.Levels()),
            .. scope.Intraday ? [new("intraday", "Intraday levels", dossier.Pack.Intraday.Section())] : Array.Empty<Section>(),
            new("restatements", "Restatements and retractions", figures.Restatements()),
            new("methodology", "Methodology", new MethodSection(dossier).Render()),
            new("composition", "Composition", figures.Composition()),
            new("divisor", "Divisor changes", figures.Divisor()),
            new("dividends", "Dividends", figures.Dividends()),
            new("inputs", "Input data", records.Inputs()),
            new(
                "judgements",
                "Judgements",
                Join(
                    Paragraph(
                        $"The decisions that bear on these levels, the corrections, and what was entered by hand with a reason."
                    ),
                    Table("When (UTC)|~What|By|~Reason", judgements, "No judgement was recorded.")
                )
            ),
            new(
                "disregarded",
                "Disregarded inputs",
                Table(
                    "~Input|~What became of it|By|~Reason",
                    findings.Disregarded,
                    "No input was replaced, withdrawn or rejected."
                )
            ),
            new(
                "deviations",
                "Deviations",
                Table("Date|Kind|~What happened", findings.Deviations, "None was recorded, and no price was carried.")
            ),
            new("people", "People", records.People()),
            new("complaints", "Complaints", records.ComplaintFiles()),
            new("documents", "Documents and messages", Join(records.Documents(), records.Messages())),
            new("checking", "Checking this pack", Checking(dossier, key)),
        ];
        Html Link(string id) =>
            sections.FindIndex(section => section.Id == id) is var at
                ? Of($"<a href=\"#{id}\">{at + 1}. {sections[at].Title}</a>")
                : None;

        var restated = dossier
            .Levels.Where(one => one.Version.SupersededBy is { IsRetraction: false })
            .DistinctBy(one => one.Version.Publication.Day)
            .Count();
        var retracted = dossier
            .Levels.Where(one => one.Version.SupersededBy is { IsRetraction: true })
            .DistinctBy(one => one.Version.Publication.Day)
            .Count();
        (string Id, string Name, int Count)[] counts =
        [
            ("levels", "Trading days", dossier.Official.Count),
            ("restatements", "Days restated", restated),
            .. retracted == 0 ? [] : new[] { ("restatements", "Days retracted", retracted) },
            ("divisor", "Divisor changes", figures.DivisorChanges),
            ("judgements", "Judgements", judgements.Count),
            ("disregarded", "Disregarded", findings.Disregarded.Count),
            ("deviations", "Deviations", findings.Deviations.Count),
            ("complaints", "Complaints", records.Complaints.Count),
        ];
        // The code and the dates are safe inside a style sheet. The index's name might not be.
        var footer =
            $"{scope.Index.Code}, {scope.From.Iso()} to {scope.To.Iso()}, as known at event {dossier.Pack.Checkpoint.Size.Plain()}";
        var style = new Html(
            PackWriter.Resource("report.css").Replace("FOOTER", WithoutMarkup(footer), StringComparison.Ordinal)
        );
        return Of(
            $"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{scope.Index.Code}: reconstruction of {scope.From} to {scope.To}</title><style>{style}</style></head>
            <body><main>{Opening(dossier)}
            <ul class="counts">{counts.Select(one => Of($"<li><a href=\"#{one.Id}\"><b>{one.Count}</b>{one.Name}</a></li>"))}</ul>
            <h2 id="article-8">Where each record of Article 8(1) is</h2>{Article8(Link)}
            <nav aria-label="Contents"><h2>Contents</h2><ul>{sections.Select(section =>
                Of($"<li>{Link(section.Id)}</li>")
            )}</ul></nav>
            {sections.Select(
                (section, at) =>
                    Of($"<section id=\"{section.Id}\"><h2>{at + 1}. {section.Title}</h2>\n{section.Body}</section>\n")
            )}</main></body></html>

            """
        ).Markup;
    }

    private static string WithoutMarkup(string text) =>
        string.Concat(text.Where(c => char.IsAsciiLetterOrDigit(c) || c is ' ' or ',' or '-' or '_'));

    private static Html Opening(Dossier dossier)
    {
        var (scope, head) = (dossier.Scope, dossier.Pack.Checkpoint.Size);
        var names = string.Join(
            ", ",
            new[] { "Code " + scope.Index.Code, scope.Index.Reference?.Isin is { } isin ? "ISIN " + isin : null }.OfType<string>()
        );
        Html Close(SheetRow row) => Of($"<b>{Cite(row, "level", scope.Index.Decimals)}</b> on {Cite(row, "date")}");
        var ended =
            dossier.Facts.Indices.EndOf(scope.Index.Code) is { } end
            && end <= dossier.Facts.CalendarOf(scope.Family).Next(scope.To).PlusDays(-1)
                ? $" The index ended after the close of {end.Iso()}."
                : "";
        var closes = dossier.Official switch
        {
            [] => Of($"None of its levels of these days is still official."),
            [var only] => Of($"It closed at {Close(only.Row)}."),
            [var first, .., var last] => Of($"It closed at {Close(first.Row)}, and at {Close(last.Row)}."),
        };
        return Of(
            $"""
            <header><p class="kicker">Reconstruction of a benchmark's determinations</p><h1>{scope.Index.Name}</h1>
            <p class="period">{names} · {scope.From} to {scope.To}</p></header>
            <p>This report shows how each closing level of the index in that period came about. {closes}{ended}</p>
            <p>It is made from the administrator's ledger: a numbered list of <em>events</em> to which entries are only ever added.
            It shows that ledger as it stood at event {head}, recorded at {dossier.Log.Envelope(head).RecordedAt.ToString(
                "uuuu-MM-dd HH:mm:ss",
                CultureInfo.InvariantCulture
            )} UTC.
            The events come with the report, and so does a program that <a href="#checking">recalculates every level</a> from them.</p>
            """
        );
    }

    private static Html Article8(Func<string, Html> link)
    {
        object?[] Item(string letter, string record, string sections, string files) =>
            [
                $"({letter})",
                record,
                sections.Split(' ').Select(id => Of($"<div>{link(id)}</div>")),
                files.Split(' ').Select(file => Of($"<div>{File(file)}</div>")),
            ];
        return Join(
            Table(
                "Item|~Record under Regulation (EU) 2016/1011|In this report|In the pack",
                [
                    Item("a", "All input data, and its use", "inputs composition", "inputs/ results/lines.csv"),
                    Item("b", "The methodology", "methodology divisor", "inputs/rule-books.csv docs/calculation.md"),
                    Item("c", "Judgement or discretion, with the reasoning", "judgements restatements", "records/events.csv"),
                    Item("d", "Input that was disregarded, and why", "disregarded", "inputs/ records/"),
                    Item("e", "Deviations from standard procedure", "deviations", "results/lines.csv"),
                    Item("f", "The submitters, and those who determine the benchmark", "people", "records/events.csv"),
                    Item("g", "Complaints and their documents", "complaints", "records/ documents/"),
                    Item("h", "Communications with contributors", "documents inputs", "records/ documents/"),
                ]
            ),
            Paragraph(
                $"The pack holds what the ledger holds. Whatever the administrator did not record there, such as telephone calls, is not in it."
            )
        );
    }

    private static Html Checking(Dossier dossier, VerifierKey key)
    {
        var (pack, start) = (dossier.Pack, dossier.Pack.Starts.First().Day);
        return Join(
            Paragraph(
                $"With Python 3.9 or later, and the public key that you received from the administrator by another route, run:"
            ),
            Of($"<pre>python3 verify-pack.py PACK.zip --key KEY</pre>"),
            Paragraph(
                $"It checks the signatures and each event's proof, and that no event about the period is missing. It recalculates every version of every level, starting from {(start is { } day ? $"the state whose hash was published for {day.Iso()}" : "the launch")}. It then compares the CSV files with the outcome, and this report's levels, divisors, chart, names and reasons with those files. The script comes from the administrator too: read it, or write your own from {File("docs/pack-format.md")}."
            ),
            Paragraph(
                $"It cannot show that the inputs were true, or that people were who the ledger says. It takes the outcome of a review as recorded, and does not read this report's prose. Only a checkpoint that you kept from an earlier day can show that the ledger has not been rewritten since, so keep this pack's: {File("evidence/checkpoint.txt")}."
            ),
            Table(
                "Evidence|~Value",
                [
                    ["Ledger", File(pack.Checkpoint.Origin)],
                    [
                        "Events",
                        $"{Grouped(pack.Positions.Count, 0)} in this pack, of {Grouped(pack.Checkpoint.Size, 0)} in the ledger",
                    ],
                    ["Merkle root", File(pack.Checkpoint.Root)],
                    ["Signed with", File(key.ToString())],
                ]
            )
        );
    }

    private sealed record Section(string Id, string Title, Html Body);
}
