using System.Text.RegularExpressions;

namespace EventLedger.Methodology.Tests;

/// <summary>The page names tests of several projects, so they are looked up in the source.</summary>
public sealed partial class ConformancePageTests
{
    private static readonly List<string[]> Clauses =
    [
        .. TableRows("docs/conformance.md").Where(row => row[^1] != "tests" && !row[0].StartsWith('-')),
    ];

    [Fact]
    public void Every_test_that_the_page_names_exists()
    {
        var existing = Directory
            .EnumerateFiles(InCheckout("tests"), "*Tests.cs", SearchOption.AllDirectories)
            .SelectMany(file =>
                TestMethod()
                    .Matches(File.ReadAllText(file))
                    .Select(test => $"{Path.GetFileNameWithoutExtension(file)}.{test.Groups["name"].Value}")
            );
        var named = Clauses
            .SelectMany(row => row[^1].Split("<br>"))
            .Where(cell => cell != "None")
            .Select(cell => cell.Trim('`'))
            .ToList();
        Assert.NotEmpty(named);
        Assert.Empty(named.Except(existing));
    }

    [Fact]
    public void A_clause_without_a_test_is_left_to_people() =>
        Assert.All(Clauses.Where(row => row[^1] == "None"), row => Assert.Matches("^Left to people", row[^2]));

    [GeneratedRegex(
        @"\[(?:Fact|Theory)\].*?public (?:void|async Task) (?<name>\w+)\(",
        RegexOptions.Singleline,
        matchTimeoutMilliseconds: 5000
    )]
    private static partial Regex TestMethod();
}
