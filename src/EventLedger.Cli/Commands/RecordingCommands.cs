namespace EventLedger.Cli;

internal static class RecordingCommands
{
    public static Verb[] All() => [Import(), Enter(), Withdraw()];

    private static Verb Import()
    {
        var verb = new Verb("import", "Record the facts in files or folders, all or nothing");
        var paths = verb.Takes(Inputs.Names("PATH", "Files or folders", required: true));
        var (conventions, judgements) = (verb.TakesConventions(withInstrument: true), verb.TakesJudgements());
        var skip = verb.Takes(Inputs.Flag("--skip-unknown", "Pass over the closes of instruments that the ledger does not know"));
        return verb.Example("import ./delivery")
            .Example("import download.csv --instrument NL0010273215 --dry-run")
            .Example("import fixed.csv --correct --reason \"The exchange corrected the close\"")
            .Records(shell =>
                InputFiles
                    .Find(shell.Get(paths))
                    .Then<RecordingCommand>(files =>
                        judgements(shell, new Import(files, conventions(shell)) { SkipUnknown = shell.Get(skip) })
                    )
            );
    }

    private static Verb Enter() =>
        new Verb("enter", "Record one fact without a file").With(
            Enter(FactKind.Close, "A closing price", "--instrument ASML --date 2024-03-15 --close 872.5"),
            Enter(FactKind.Shares, "A count of listed shares", "--instrument ASML --date 2024-03-15 --shares 399592100"),
            Enter(FactKind.FreeFloat, "A free float", "--instrument ASML --date 2024-03-15 --free-float 98%"),
            Enter(
                FactKind.Instrument,
                "An instrument, or a change to one from a date; what is not given stays",
                "--instrument ASML --name \"ASML Holding\" --currency EUR --market XAMS --country NL"
            ),
            Enter(FactKind.Rate, "An exchange rate", "--currency USD --date 2024-03-15 --per-eur 1.0892"),
            Enter(FactKind.Tax, "A withholding tax rate", "--country NL --date 2007-01-01 --withholding 15%"),
            Enter(
                FactKind.Holiday,
                "A day on which an index is not calculated, or on which one market is shut",
                "--calendar euronext --date 2024-12-31"
            ),
            Enter(FactKind.Launch, "The start of an index", "--index AEX --date 2024-01-02 --level 782.79"),
            Enter(
                FactKind.Eligibility,
                "A decision to keep or to exclude a company at reviews",
                "--family BEL20 --instrument ABC --date 2024-02-01 --decision kept --staff 18% --reason \"Staff test met\""
            )
        );

    private static Verb Enter(FactKind kind, string description, string example)
    {
        var verb = new Verb(kind.Word(), description);
        var (fields, correct) = (verb.TakesColumns(FieldHelp.Of(kind)), verb.TakesCorrect());
        return verb.Example($"enter {kind.Word()} {example}")
            .Records<EnterFact>(shell => new EnterFact(kind, fields(shell)) { Correct = shell.Get(correct) });
    }

    private static Verb Withdraw()
    {
        var verb = new Verb("withdraw", "Take a recorded fact back; no published level moves");
        var kinds = string.Join(", ", Words.All<FactKind>());
        var kind = verb.Takes(Inputs.Name("KIND", kinds));
        var subject = verb.Takes(
            Inputs.Name(
                "SUBJECT",
                "An instrument, index, country, calendar or currency; USD/reference for a reference rate; AEX/ID for a decision"
            )
        );
        var date = verb.Takes(Inputs.Date("--date", "The fact's date"));
        return verb.Example("withdraw close ASML --date 2024-03-15 --reason \"It did not trade\"")
            .Records<Withdraw>(
                shell =>
                    Words.Parse<FactKind>(shell.Get(kind)) is { } known
                        ? new Withdraw(known, shell.Get(subject), shell.Get(date))
                        : new Problem("There is no such kind of fact", $"Use {kinds}", "kind", shell.Get(kind)),
                previews: true
            );
    }
}
