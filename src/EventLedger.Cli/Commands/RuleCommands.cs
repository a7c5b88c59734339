namespace EventLedger.Cli;

internal static class RuleCommands
{
    public static Verb[] All() => [Rules(), Backtest()];

    private static Verb Rules()
    {
        var verb = new Verb("rules", "The rule books' versions, or one book's parameters");
        var book = verb.Takes(Inputs.OptionalName("BOOK", "aex, bel, europe, all-share or dividend; or an index's code"));
        var date = verb.Takes(Inputs.Date("--date", "As in force on this day [default: as last changed]"));
        return verb.Example("rules")
            .Example("rules bel --date 2024-06-24")
            .Asks<ShowRules>(shell => new ShowRules(shell.Get(book), shell.Get(date)), hasViews: false);
    }

    private static Verb Backtest()
    {
        var verb = new Verb("backtest", "Run a changed rule book over the recorded history, and write nothing");
        var files = verb.Takes(Inputs.Names("FILE", "A TOML file that changes a rule book", required: true));
        var daily = verb.Takes(Inputs.Flag("--daily", "Every day's levels too"));
        return verb.Example("backtest aex-30.toml")
            .Asks(shell => InputFiles.Find(shell.Get(files)).Then<Backtest>(found => new Backtest(found, shell.Get(daily))));
    }
}
