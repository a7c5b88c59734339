using System.Text.RegularExpressions;
using EventLedger.Testing;

namespace EventLedger.Tests.Tool;

public sealed partial class DocsTests
{
    [GeneratedRegex(@"\]\((?!https?:)(?<file>[^)#]+)(?:#[^)]*)?\)", RegexOptions.None, matchTimeoutMilliseconds: 5000)]
    private static partial Regex Link();

    [Theory]
    [InlineData("README.md")]
    [InlineData("docs/operator.md")]
    [InlineData("docs/corrections.md")]
    public void A_pages_commands_run_in_order_as_typed(string page)
    {
        using var desk = new Desk();
        var commands = File.ReadLines(Path.Combine(Checkout.Root, page))
            .Where(line =>
                line.StartsWith("eventledger ", StringComparison.Ordinal) && !line.Contains("--serve", StringComparison.Ordinal)
            )
            .Select(line => line["eventledger ".Length..])
            .ToList();

        // The tests share one working folder, so the pages' relative paths are put in this test's own.
        string Here(string command) =>
            ((string[])["templates", "ledger.db", "pack.zip"]).Aggregate(command, (text, name) =>
                text.Replace(name, $"'{desk.PathOf(name)}'", StringComparison.Ordinal)
            );

        Assert.True(commands.Count >= 5);
        Assert.All(commands, command => desk.Run(Here(command)));
    }

    [Fact]
    public void Every_link_leads_to_a_file_and_the_readme_lists_every_page()
    {
        var (readme, pages) = (
            Path.Combine(Checkout.Root, "README.md"),
            Directory.GetFiles(Path.Combine(Checkout.Root, "docs"), "*.md")
        );
        IEnumerable<string> Links(string page) =>
            Link()
                .Matches(File.ReadAllText(page))
                .Select(link => Path.GetFullPath(link.Groups["file"].Value, Path.GetDirectoryName(page)!));

        Assert.DoesNotContain(pages.Append(readme).SelectMany(Links), target => !Path.Exists(target));
        Assert.Empty(pages.Except(Links(readme)));
    }
}
