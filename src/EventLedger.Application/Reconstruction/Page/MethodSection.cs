using static EventLedger.Application.Html;

namespace EventLedger.Application;

/// <summary>The part of the report that says by which rules the index was calculated.</summary>
internal sealed class MethodSection(Dossier dossier)
{
    private IndexDefinition Index => dossier.Scope.Index;

    public Html Render()
    {
        var underlying = dossier.Facts.Indices[dossier.Scope.Underlying];
        var adopted = dossier
            .Records.SelectMany(one =>
                (one.Data as Recorded<RuleBookVersion>)?.Facts.Select(book => (one.Envelope.Position, Book: book)) ?? []
            )
            .Where(one => dossier.Concerns(one.Book))
            .Select(
                object?[] (one) =>
                    [
                        $"{Title(one.Book.Book)} {one.Book.Version}",
                        one.Book.Effective?.Iso() ?? "the start",
                        dossier.Who(one.Position),
                        dossier.When(one.Position),
                        Changes(one.Book, one.Position),
                    ]
            );
        return Join(
            Paragraph(
                $"The level of {underlying.Code} is the sum, over its lines, of shares × free float factor × capping factor × closing price in {underlying.Currency.ToString()}, divided by the divisor. The gross return index reinvests ordinary dividends on their ex-date, and the net return index does so after withholding tax."
            ),
            Index == underlying
                ? None
                : Paragraph(
                    $"{Index.Code} adds up the gross dividend points of {underlying.Code}, and restarts from zero after each year's settlement."
                ),
            Paragraph(
                $"{File("docs/calculation.md")} gives every step and every rounding. These levels were calculated by version {string.Join(" and version ", dossier.Levels.Select(one => one.Version.Calculation).Distinct().Order().Select(one => one.Plain()))} of it."
            ),
            Table(
                "Index|Weighting|Corporate actions by|Reviews by|Calendar|~Markets",
                [
                    [
                        underlying.Code,
                        underlying.Weighting.Word(),
                        Title(underlying.Treatments.Word()),
                        underlying.ReviewBook() is { } book ? Title(book)
                        : underlying.Kind == IndexKind.AllShare ? "follows the listings"
                        : "compositions are given",
                        underlying.Calendar,
                        underlying.Markets.Count == 0 ? "any" : string.Join(' ', underlying.Markets),
                    ],
                ]
            ),
            Table("Rule book|In force from|Adopted by|Adopted (UTC)|~What it sets", adopted, caption: "Rule book versions"),
            dossier.Books.Where(name => name != dossier.Scope.Family).Select(Parameters)
        );
    }

    private static string Title(string book) =>
        book switch
        {
            BuiltInRuleBooks.Aex => "AEX Family",
            BuiltInRuleBooks.Bel => "BEL Family",
            BuiltInRuleBooks.Europe => "Europe 500",
            BuiltInRuleBooks.AllShare => "All-Share",
            BuiltInRuleBooks.Dividend => "Dividend Indices",
            _ => book,
        };

    private Html Changes(RuleBookVersion book, long position)
    {
        var what = book.Effective is null
            ? "The book's first parameters"
            : string.Join(", ", book.Parameters.Select(one => $"{one.Name} = {one.Value.Plain()}"));
        var stands = dossier.Facts.Find(book.Key())?.Position == position;
        return Join(
            what,
            Aside(book.Reason ?? dossier.Events.Envelope(position)["reason"]),
            stands ? None : Aside("It was later changed or withdrawn.")
        );
    }

    /// <summary>Those of the family's other indices are left to the CSV file.</summary>
    private Html Parameters(string book)
    {
        var underlying = dossier.Facts.Indices[dossier.Scope.Underlying];
        var (last, calculation) = (dossier.Levels[^1].Version.Publication, dossier.Levels[^1].Version.Calculation);
        var rules = dossier
            .Pack.Ledger.History.At(last.Position)
            .Facts.Rules.InForce(book, dossier.Scope.Family, last.Day, calculation);
        var items = rules
            .All.Where(one =>
                one.Key.Split('.')[0] is var tier
                && (!Tiers.Selecting.Contains(tier) || tier == underlying.Review || tier == underlying.Capping)
            )
            .OrderBy(one => one.Key, StringComparer.OrdinalIgnoreCase)
            .Select(one => Of($"<div><dt>{one.Key}</dt><dd>{one.Value}</dd></div>"));
        return Of(
            $"<div class=\"together\"><h3>Parameters of the {Title(book)} rule book on {last.Day}</h3><dl class=\"parameters\">{items}</dl></div>\n"
        );
    }
}
