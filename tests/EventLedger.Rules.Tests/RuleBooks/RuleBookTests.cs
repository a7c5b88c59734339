namespace EventLedger.Methodology.Tests;

public sealed class RuleBookTests
{
    private const string Page = "docs/rule-books.md";
    private static readonly string[] Books = ["aex", "bel", "europe", "all-share", "dividend"];

    [Fact]
    public void The_page_gives_every_parameter_of_every_book_with_its_value()
    {
        // A row is: names | meaning | a value for each book that its table's header names.
        var (documented, header) = (new List<string>(), Array.Empty<string>());
        foreach (var row in TableRows(Page))
        {
            if (!row[0].StartsWith('`') && !row[0].StartsWith('-'))
                header = row;
            else if (header[0] == "parameter" && row[0].StartsWith('`'))
                documented.AddRange(
                    from column in Enumerable.Range(2, row.Length - 2)
                    where row[column].Length > 0
                    from name in row[0].Split(", ")
                    let owner = header[column].Trim('`')
                    let key = Books.Contains(owner) ? $"{owner} " : $"{Tiers.BookOf(owner)} {owner}."
                    select $"{key}{name.Trim('`')} {Value(row[column])}"
                );
        }
        var builtIn = BuiltInRuleBooks.All.SelectMany(book =>
            book.Parameters.Select(parameter => $"{book.Book} {parameter.Name} {parameter.Value.Brief()}")
        );
        Assert.Equal(builtIn.Order(StringComparer.Ordinal), documented.Order(StringComparer.Ordinal));
    }

    [Fact]
    public void The_page_lists_every_built_in_index()
    {
        var rows = TableRows(Page).Select(row => string.Join('|', row.Take(5))).ToList();
        Assert.All(BuiltInIndices.All, index =>
            Assert.Contains(
                $"`{index.Code}`|{index.Name}|{index.Reference?.Isin}|{index.Reference?.BaseDate?.Iso()}|{index.Reference?.BaseLevel?.Plain()}",
                rows
            )
        );
    }

    [Fact]
    public void The_built_in_indices_and_books_pass_the_checks_on_a_users_own()
    {
        Assert.Empty(BuiltInIndices.All.SelectMany(index => index.Problems()));
        Assert.All(BuiltInIndices.All, index =>
            Assert.True(index.Reference?.Isin is not { } isin || Isin.IsValid(isin), index.Code)
        );
        Assert.Empty(Books.SelectMany(book => ParameterLimits.Check(Book(book))));
    }

    [Theory]
    [InlineData("aex", "AEX.members", 30, "AEX.members '30': It exceeds AEX.buffer_rank, which is 27")]
    [InlineData("aex", "AEX.members", 22, "AEX.certain_rank '23': It exceeds AEX.members, which is 22")]
    [InlineData("aex", "AEX.members", 24.5, "Give a whole number from 1 to 10000")]
    [InlineData("aex", "AEX.cap", 0, "Give a number from 0.0001 to 1")]
    [InlineData("aex", "AEX.cap", 0.2, "It exceeds AEX.trigger")]
    [InlineData("aex", "AETAW.lower_cap", 0.1, "It exceeds AETAW.cap")]
    [InlineData("aex", "review.every_months", 0, "Give 2, 3, 4, 6 or 12")]
    [InlineData("aex", "review.every_months", 5, "Give 2, 3, 4, 6 or 12")]
    [InlineData("aex", "review.effective_friday", 5, "from 1 to 4")]
    [InlineData("bel", "BEL20.velocity.member", 15, "Give a number from 0 to 2")]
    [InlineData("bel", "BEL20.entry_rank", 21, "It exceeds BEL20.members")]
    [InlineData("bel", "BEL20.exit_rank", 19, "It exceeds BEL20.exit_rank")]
    [InlineData("bel", "BELM.size.member", 60000, "It exceeds BELM.size.newcomer")]
    [InlineData("bel", "free_float.band", 0, "from 0.0001 to 1")]
    [InlineData("europe", "takeover.share_part", 75, "from 0 to 1")]
    [InlineData("europe", "admits.fund", 2, "from 0 to 1")]
    public void A_change_that_leaves_no_sensible_answer_is_refused(string book, string name, decimal value, string message) =>
        Assert.Contains(ParameterLimits.Check(Book(book, new Parameter(name, value))), problem =>
            problem.ToString().Contains(message, StringComparison.Ordinal)
        );

    [Fact]
    public void A_later_version_changes_only_what_it_names()
    {
        var rules = new Rules(BuiltInRuleBooks.Named("bel")!, new("bel", "24-01", [new("BEL20.velocity.member", 0.15m)]));
        Assert.Equal((0.15m, 0.35m), (rules["BEL20", "velocity.member"], rules["BEL20", "velocity.newcomer"]));
        Assert.Equal(["bel 24-01"], rules.Versions);
    }

    private static string Value(string cell) => (cell.EndsWith('%') ? Number(cell[..^1]) / 100 : Number(cell)).Brief();
}
