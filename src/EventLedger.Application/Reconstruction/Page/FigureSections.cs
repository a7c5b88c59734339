using static EventLedger.Application.Html;

namespace EventLedger.Application;

/// <summary>The parts of the report that show what was calculated.</summary>
internal sealed class FigureSections(Dossier dossier)
{
    private const int MostLines = 30;

    private readonly HashSet<(string, long)> superseded =
    [
        .. dossier
            .Results.Versions.Where(version => version.SupersededBy is not null)
            .Select(version => (version.Level.Index, version.Publication.Position)),
    ];

    private IReadOnlyList<Adjustment> Journal =>
        field ??= [.. dossier.Results.Versions.SelectMany(version => version.Trace.Adjustments)];

    private int Places => dossier.Scope.Index.Decimals;

    public int DivisorChanges => dossier.Results.DivisorChanges.Rows.Count(row => Moves(row) && IsOfficial(row));

    public Html Levels()
    {
        var returns = dossier.Scope.Index.Kind != IndexKind.Dividend;
        var rows = dossier.Official.Select(
            object?[] (one) =>
                [
                    Cite(one.Row, "date"),
                    Of($"<b>{Cite(one.Row, "level", Places)}</b>"),
                    .. returns
                        ? [Cite(one.Row, "net", Places), Cite(one.Row, "gross", Places), Divisor(one.Row, "divisor")]
                        : Array.Empty<Html>(),
                    Cite(dossier.Events.Envelope(one.Version.Publication.Position), "recordedAt"),
                    Cite(one.Row, "position"),
                    one.Version.Publication.Restatement is null ? None : Of($"<a href=\"#restatements\">restated</a>"),
                ]
        );
        return Join(
            Chart.Draw(dossier),
            Table($"Date|#Level|{(returns ? "#Net return|#Gross return|#Divisor|" : "")}Published (UTC)|#Event|Note", rows),
            Paragraph($"{File("results/levels.csv")} has every digit.")
        );
    }

    public Html Restatements()
    {
        var decisions = dossier
            .Pack.Starts.Select(run => run.Restatement)
            .OfType<Stated<LevelsRestated>>()
            .DistinctBy(one => one.Position)
            .Select(one => one with { Fact = (LevelsRestated)dossier.Log.Read(one.Position) })
            .Select(
                object?[] (one) =>
                    [
                        dossier.When(one.Position),
                        Of(
                            $"{(one.Fact.Indices.Count == 0 ? $"The {one.Fact.Family} family" : one.Fact.Indices.ToString())}{Aside($"{one.Fact.From.Iso()} to {one.Fact.Through.Iso()}")}"
                        ),
                        dossier.Who(one.Position),
                        dossier.Why(one.Position),
                    ]
            );
        var versions = dossier
            .Levels.GroupBy(one => one.Version.Publication.Day)
            .Where(day => day.Any(one => one.Version.SupersededBy is not null || one.Version.Publication.Restatement is not null))
            .SelectMany(day =>
                day.Select(
                    (one, before) => Version(one.Version, one.Row, before, before == 0 ? null : day.ElementAt(before - 1).Row)
                )
            )
            .ToList();
        return Join(
            Paragraph(
                $"A published level is never overwritten. A restatement is a decision to publish a new version, and the old one stays on record. It publishes every day through the last close again, even one whose level stays the same."
            ),
            Table("Decided (UTC)|Restates|By|~Reason", decisions, "No level of this period has been restated."),
            Table(
                "Decided (UTC)|Retracts|By|~Reason",
                dossier
                    .Facts.Family(dossier.Scope.Family)
                    .Retractions.Where(one => dossier.Pack.Standings.Any(standing => standing.Retraction == one.Position))
                    .Select(
                        object?[] (one) =>
                            [
                                dossier.When(one.Position),
                                Of($"The {one.Fact.Family} family{Aside($"{one.Fact.From.Iso()} to {one.Fact.Through.Iso()}")}"),
                                dossier.Who(one.Position),
                                dossier.Why(one.Position),
                            ]
                    ),
                caption: "Retractions: these days should not have been closed, and had no official level until they were closed again"
            ),
            Table(
                "Date|#Version|#Level|#Change|#Net return|#Gross return|Published (UTC)|#Event|Status",
                versions,
                caption: "Each version of the restated or retracted levels"
            )
        );
    }

    public Html Divisor()
    {
        var journal = dossier.Results.DivisorChanges.Rows.ToList();
        object?[] Entry(SheetRow row) =>
            [Day(row), dossier.Instrument(row), Cause(row), Divisor(row, "divisor_before"), Divisor(row, "divisor_after")];
        return Join(
            Paragraph(
                $"When the index changes for another reason than a move in prices, the divisor changes so that the level does not. A change is made at the previous close's prices, and is listed under the first day on which it holds."
            ),
            Table(
                "Date|Instrument|~What happened|#Divisor before|#Divisor after",
                journal.Where(row => Moves(row) && IsOfficial(row)).Select(Entry),
                "The divisor did not change."
            ),
            Table(
                "Date|Instrument|~What happened",
                journal
                    .Where(row => !Moves(row) && IsOfficial(row))
                    .Select(object?[] (row) => [Day(row), dossier.Instrument(row), Cause(row)]),
                caption: "Changes that left the divisor as it was"
            ),
            Table(
                "Date|Instrument|#Last price|#Exit price|#Index points|#Event",
                dossier
                    .Results.ExitPrices.Rows.Where(IsOfficial)
                    .Select(
                        object?[] (row) =>
                            [
                                Day(row),
                                dossier.Instrument(row),
                                Cite(row, "last_price", 4),
                                Cite(row, "exit_price", 4),
                                Cite(row, "points", 4),
                                Cite(row, "event"),
                            ]
                    ),
                caption: "Exits at another price than the last, and lines that were valued as before a late action: the index bears the difference"
            ),
            Table(
                "Date|Instrument|~What happened|#Divisor before|#Divisor after",
                journal.Where(row => Moves(row) && !IsOfficial(row)).Select(Entry),
                caption: "Divisor changes in the superseded versions"
            )
        );
    }

    public Html Dividends() =>
        Join(
            Paragraph(
                $"An ordinary dividend leaves the divisor alone. It enters the return and dividend point indices as points: the amount in {dossier.Scope.Index.Currency.ToString()}, times the index shares, over the divisor."
            ),
            Table(
                "Date|Instrument|#Amount|#Index shares|#Tax rate|#Gross points|#Net points|#Event",
                dossier
                    .Results.Dividends.Rows.Where(row => IsOfficial(row) && Equals(row["index"], dossier.Scope.Index.Code))
                    .Select(
                        object?[] (row) =>
                            [
                                Day(row),
                                dossier.Instrument(row),
                                Join(Cite(row, "amount", 4), row["index_shares"] is null ? Aside("correction") : None),
                                Cite(row, "index_shares", 0),
                                Cite(row, "withholding"),
                                Cite(row, "gross_points", 4),
                                Cite(row, "net_points", 4),
                                Cite(row, "event"),
                            ]
                    ),
                "No dividend went ex in the period."
            )
        );

    public Html Composition()
    {
        var last = dossier
            .Results.Versions.OrderBy(version => version.SupersededBy is null)
            .LastOrDefault(version => version.Level.Index == dossier.Scope.Underlying)
            ?.Publication;
        var lines = dossier
            .Results.Lines.Rows.Where(row => Equals(row["position"], last?.Position))
            .OrderByDescending(row => (decimal)row["weight"]!)
            .ToList();
        var shown = lines.Count > MostLines ? $" These are the {MostLines.Plain()} largest." : "";
        return Join(
            Paragraph(
                $"At the close of {last?.Day}, {dossier.Scope.Underlying} had {Words.Counted(lines.Count, "line")}.{shown} {File("results/lines.csv")} has every line on every day, with the price and the exchange rate that were used."
            ),
            Table(
                "Instrument|#Shares|#Free float|#Capping|#Price|Currency|#Weight",
                lines
                    .Take(MostLines)
                    .Select(
                        object?[] (row) =>
                            [
                                dossier.Instrument(row),
                                Cite(row, "shares", 0),
                                Cite(row, "free_float", 2),
                                Cite(row, "capping", 6),
                                Cite(row, "price", 4),
                                Cite(row, "currency"),
                                Cite(row, "weight", 4),
                            ]
                    )
            )
        );
    }

    private static bool Moves(SheetRow row) => !Equals(row["divisor_before"], row["divisor_after"]);

    /// <summary>To about twelve digits.</summary>
    private static Html Divisor(SheetRow row, string column) =>
        row[column] is decimal divisor and not 0
            ? Cite(row, column, Math.Clamp(12 - decimal.Truncate(divisor).Plain().Length, 2, 8))
            : None;

    private Html Cause(SheetRow row)
    {
        var entry = Journal[row.Number - 1];
        string? Listed(string verb, Func<LineChange, bool> moved) =>
            entry.Cause.Kind is "review" or "composition"
            && entry.Lines.Where(moved).Select(line => line.Instrument).ToList() is [_, ..] names
                ? $" {verb}: {string.Join(", ", names)}."
                : null;
        var behind = row["event"] is null ? None : Of($"; event {Cite(row, "event")}");
        var action = row["action"] is null ? None : Of($", action {Cite(row, "action")}");
        return Of(
            $"<b class=\"kind\">{Cite(row, "kind")}.</b> {row["working"]}.{Listed("In", line => line.Before is null)}{Listed("Out", line => line.After is null)}{Aside(Of($"{row["clause"]}{behind}{action}"))}"
        );
    }

    private bool IsOfficial(SheetRow row) => !superseded.Contains(((string)row["index"]!, (long)row["position"]!));

    private Html Day(SheetRow row) => Join(Cite(row, "date"), IsOfficial(row) ? None : Aside(Of($"event {row["position"]}")));

    private object?[] Version(LevelOnRecord version, SheetRow row, int before, SheetRow? earlier) =>
        [
            before == 0 ? Cite(row, "date") : None,
            before + 1,
            version.SupersededBy is null ? Of($"<b>{Cite(row, "level", Places)}</b>") : Cite(row, "level", Places),
            earlier is null ? null
            : Equals(row["exact_level"], earlier["exact_level"]) ? "none"
            : ((decimal)row["level"]! - (decimal)earlier["level"]!).Signed(Places),
            Cite(row, "net", Places),
            Cite(row, "gross", Places),
            Cite(dossier.Events.Envelope(version.Publication.Position), "recordedAt"),
            Cite(row, "position"),
            Cite(row, "status"),
        ];
}
