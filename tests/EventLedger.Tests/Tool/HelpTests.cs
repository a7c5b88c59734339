using EventLedger.Cli;

namespace EventLedger.Tests.Tool;

public sealed class HelpTests
{
    private static IEnumerable<Verb> All(Verb verb) => verb.Subcommands.Cast<Verb>().SelectMany(All).Prepend(verb);

    [Fact]
    public void Every_command_has_an_example_and_every_example_parses()
    {
        var root = CommandLine.Root(new());

        Assert.All(All(root).Where(verb => verb.Work is not null), verb => Assert.NotEmpty(verb.Examples));
        Assert.All(All(root).SelectMany(verb => verb.Examples), example =>
            Assert.Empty(root.Parse(Desk.Words(example.Split([" > ", " < ", " | "], StringSplitOptions.None)[0])).Errors)
        );
    }

    [Fact]
    public void An_action_has_only_its_own_options_and_its_help_ends_with_an_example()
    {
        using var desk = new Desk();

        var help = desk.Run("action split --help").Output;

        Assert.DoesNotContain("--price", help, StringComparison.Ordinal);
        Assert.EndsWith(
            "Examples:\n  eventledger action split ABC --ex-date 2024-05-02 --new 2 --held 1\n",
            help.ReplaceLineEndings("\n"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Progress_is_wiped_from_a_terminal_when_the_work_ends()
    {
        using var error = new StringWriter();
        using (var progress = new ProgressLine(error, TimeSpan.Zero))
            progress.Show("Closing");

        Assert.Equal("\rClosing...\r          \r", error.ToString());
    }
}
