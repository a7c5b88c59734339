namespace EventLedger.Formats.Tests;

/// <summary>TOML files, typed facts and folders.</summary>
public sealed class EntryTests
{
    public const string Index = "code = \"top\"\nname = \"Top\"\ncorporate_actions = \"bel\"\n";

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    [InlineData("\r")]
    public void An_index_needs_three_keys(string lineEnd) =>
        Read("top.toml", "\uFEFF" + Index.ReplaceLineEndings(lineEnd))
            .Holds(new IndexDefinition("TOP", "Top", "TOP", Treatments.Bel, Currency.Euro, "euronext", []));

    [Fact]
    public void An_index_may_give_the_rest() =>
        Read("top.toml", Index + "currency = 'GBP'\ncalendar = 'LSE'\nmarkets = ['xlon']\nweighting = 'price'")
            .Holds(new IndexDefinition("TOP", "Top", "TOP", Treatments.Bel, Currency.Pound, "lse", ["XLON"], Weighting.Price));

    [Fact]
    public void A_rule_change_keeps_every_digit() =>
        Read(
                "change.toml",
                "rule_book = 'bel'\nversion = 2.10\neffective = 2024-03-28\nreason = 'Why'\n[parameters]\nb.c = '15%'\na = 0.1234567890123456789"
            )
            .Holds(new RuleBookVersion("bel", "2.10", [new("a", 0.1234567890123456789m), new("b.c", 0.15m)], March28, "Why"));

    [Theory]
    [InlineData("wieghting = 'price'", "Write weighting")]
    [InlineData("weighting = 'equal'", "free-float, full, price")]
    [InlineData("markets = 'XAMS'", "list of texts")]
    [InlineData("name = 'Again'", "top.toml:4")]
    public void A_bad_key_is_refused_by_its_line(string line, string remedy) =>
        Read("top.toml", Index + line).IsRefused("top.toml:4", remedy);

    [Fact]
    public void A_fact_comes_back_from_its_own_fields() =>
        Assert.All(
            SampleTable.All.SelectMany(table => table.Facts).Where(fact => fact is not (Composition or Shareholdings)),
            fact => Assert.Equal(fact, FactEntry.Parse(fact.Key().Kind, FactEntry.Fields(fact)).Value)
        );

    [Theory]
    [InlineData("close", "1,205")]
    [InlineData("date", "02/04/2024")]
    [InlineData("clsoe", "5")]
    public void What_is_typed_has_one_spelling(string field, string value)
    {
        var fields = new Dictionary<string, string>
        {
            ["date"] = "2024-03-28",
            ["instrument"] = "A",
            ["close"] = "5",
            [field] = value,
        };

        Assert.Equal(field, Assert.Single(FactEntry.Parse(FactKind.Close, fields).Refusal!.Problems).Field);
    }

    [Fact]
    public void A_folder_gives_its_data_files_in_order()
    {
        var folder = Directory.CreateTempSubdirectory();
        folder.CreateSubdirectory("a");
        foreach (var name in "b.csv a/c.toml README.md .hidden.csv ~$book.xlsx ledger.db".Split(' '))
            File.WriteAllText(Path.Combine(folder.FullName, name), "");

        var found = InputFiles.Find([folder.FullName]).Value.Select(file => Path.GetFileName(file.Name)).ToList();
        folder.Delete(recursive: true);

        Assert.Equal(["c.toml", "b.csv"], found);
        Mentions(InputFiles.Find([folder.FullName]).Refusal!.ToString(), "no such file");
    }
}
