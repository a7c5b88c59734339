namespace EventLedger.Cli;

internal static class LevelCommands
{
    public static Verb[] All() =>
        [Levels(), Composition(), Explain(), Divisors(), Dividends(), Settlements(), Diff(), Compare(), Indices()];

    private static Argument<string> TakesIndex(this Verb verb) => verb.Takes(Inputs.Name("INDEX", "Its code"));

    private static Argument<string[]> TakesIndices(this Verb verb) => verb.Takes(Inputs.Names("INDEX", "By default all"));

    private static Option<LocalDate?> TakesDay(this Verb verb) =>
        verb.Takes(Inputs.Date("--date", "The day [default: the last close]"));

    private static Verb Levels()
    {
        var verb = new Verb("levels", "Price, net and gross levels, and divisors");
        var indices = verb.TakesIndices();
        var precise = verb.Takes(Inputs.Flag("--precise", "As carried, not rounded as published"));
        var versions = verb.Takes(Inputs.Flag("--versions", "Superseded levels too, with when and why"));
        return verb.Example("levels AEX --from 2024-03-01")
            .Example("levels --view corrected --precise --format csv")
            .Example("levels AEX --known-at 2024-03-15T18:00:00Z")
            .Asks<ListLevels>(shell => new ListLevels(shell.Get(indices), shell.Get(precise), shell.Get(versions)));
    }

    private static Verb Composition()
    {
        var verb = new Verb("composition", "The lines behind a close");
        var (index, date) = (verb.TakesIndex(), verb.TakesDay());
        return verb.Example("composition AEX --date 2024-03-15")
            .Asks<ShowComposition>(shell => new ShowComposition(shell.Get(index), shell.Get(date)));
    }

    private static Verb Explain()
    {
        var verb = new Verb("explain", "How one level came about, from the close before");
        var (index, date) = (verb.TakesIndex(), verb.TakesDay());
        var all = verb.Takes(Inputs.Flag("--all-lines", "Every line's part in the move, not only the largest"));
        var time = verb.Takes(
            Inputs.Text("--time", "TIME", "The intraday level at this time in Amsterdam, instead of the close")
        );
        return verb.Example("explain AEX --date 2024-03-18")
            .Example("explain AEX --date 2024-03-18 --time 10:30:15")
            .Asks<Explain>(shell => new Explain(shell.Get(index), shell.Get(date), shell.Get(all), shell.Get(time)));
    }

    private static Verb Divisors()
    {
        var verb = new Verb("divisors", "Every change of an index's divisor, with its event and clause");
        var (index, all) = (
            verb.TakesIndex(),
            verb.Takes(Inputs.Flag("--all", "Also the adjustments that left it as it was, such as splits"))
        );
        return verb.Example("divisors AEX --from 2024-01-01")
            .Asks<ListDivisors>(shell => new ListDivisors(shell.Get(index), shell.Get(all)));
    }

    private static Verb Dividends()
    {
        var verb = new Verb("dividends", "Each company's part in an index's dividend points");
        var index = verb.TakesIndex();
        return verb.Example("dividends AEXDI --from 2024-04-01 --to 2024-05-31")
            .Asks<ListDividends>(shell => new ListDividends(shell.Get(index)));
    }

    private static Verb Settlements()
    {
        var verb = new Verb("settlements", "The December settlement values of the dividend point indices");
        var indices = verb.TakesIndices();
        return verb.Example("settlements AEXDI").Asks<ListSettlements>(shell => new ListSettlements(shell.Get(indices)));
    }

    private static Verb Diff()
    {
        var verb = new Verb("diff", "The levels that changed between two points of knowledge, and the events behind that");
        var indices = verb.TakesIndices();
        var since = verb.Takes(
            Inputs.Text("--since", "POSITION|TIME", "The earlier point; the later one is --known-at, or now", required: true)
        );
        return verb.Example("diff --since 1200")
            .Example("diff AEX --since 2024-03-15 --known-at 2024-03-31 --view official")
            .Asks<Diff>(shell => new Diff(shell.Get(indices), shell.Get(since)!));
    }

    private static Verb Compare()
    {
        var verb = new Verb("compare", "Reconcile an index with someone else's levels; exits with 1 past the tolerance");
        var (index, file) = (verb.TakesIndex(), verb.Takes(Inputs.Name("FILE", "Dates and levels, as a table or a download")));
        var tolerance = verb.Takes(Inputs.Number("--tolerance", "In index points [default: 0.01]"));
        var figure = verb.Takes(Inputs.Word<Figure>("--figure", "Which of our levels the file holds [default: by its columns]"));
        var conventions = verb.TakesConventions(withInstrument: false);
        return verb.Example("compare AEX published.csv --tolerance 0.02")
            .Asks(shell =>
                InputFiles
                    .Find([shell.Get(file)])
                    .Then<Compare>(found =>
                        found is [var only]
                            ? new Compare(
                                shell.Get(index),
                                only,
                                conventions(shell),
                                shell.Get(tolerance) ?? 0.01m,
                                shell.Get(figure)
                            )
                            : new Problem("It holds several files", "Name one", Origin: new(shell.Get(file)))
                    )
            );
    }

    private static Verb Indices() =>
        new Verb("indices", "The ledger's indices, and the built-in ones")
            .Example("indices")
            .Asks<ListIndices>(_ => new ListIndices(), hasViews: false);
}
