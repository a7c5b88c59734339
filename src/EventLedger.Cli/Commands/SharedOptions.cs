namespace EventLedger.Cli;

/// <summary>Groups of options that several commands have. Each adds them, and gives back how to read them.</summary>
internal static class SharedOptions
{
    public static Func<Shell, ReadOptions> TakesConventions(this Verb verb, bool withInstrument)
    {
        var instrument = withInstrument
            ? verb.Takes(Inputs.Text("--instrument", "ID", "The instrument of a download that does not name one"))
            : null;
        var dates = verb.Takes(Inputs.Word<DateOrder>("--dates", "How to read 01/02/2000, if the file cannot tell"));
        var numbers = verb.Takes(Inputs.Word<DecimalMark>("--numbers", "The decimal mark, if the file cannot tell"));
        var encoding = verb.Takes(Inputs.Text("--encoding", "NAME", "The text encoding, if the file cannot tell"));
        return shell =>
            new(instrument is null ? null : shell.Get(instrument), shell.Get(dates), shell.Get(numbers), shell.Get(encoding));
    }

    public static Option<bool> TakesCorrect(this Verb verb) =>
        verb.Takes(
            Inputs.Flag("--correct", "Accept what changes or adds to a closed day; needs --reason. No published level moves")
        );

    public static Func<Shell, RecordingCommand, RecordingCommand> TakesJudgements(this Verb verb)
    {
        var correct = verb.TakesCorrect();
        var late = verb.Takes(
            Inputs.Word<LateChoice>(
                "--late",
                "For an action whose ex-date is closed: publish those days again, or apply it from the next open day"
            )
        );
        var duplicates = verb.Takes(
            Inputs.Flag("--confirm-duplicates", "Accept an action that looks like one already recorded; needs --reason")
        );
        return (shell, command) =>
            command with
            {
                Correct = shell.Get(correct),
                Late = shell.Get(late),
                ConfirmDuplicates = shell.Get(duplicates),
            };
    }

    /// <summary>An option for each column. What was given is read back by the columns' names.</summary>
    public static Func<Shell, Dictionary<string, string>> TakesColumns(this Verb verb, IEnumerable<Term> columns)
    {
        var options = columns.ToDictionary(
            column => column.Name,
            column =>
                verb.Takes(
                    Inputs.Text(
                        Inputs.OptionFor(column.Name),
                        FieldHelp.Placeholder(column.Name),
                        column.Meaning,
                        column.Required
                    )
                )
        );

        // This one is also a flag: on its own it means yes.
        var pending = options.GetValueOrDefault(ActionTerms.Pending.Name);
        if (pending is not null)
            (pending.Arity, pending.CustomParser) = (ArgumentArity.ZeroOrOne, given =>
                given.Tokens is [var word] ? word.Value : "yes"
            );
        return shell =>
            options
                .Where(option => shell.Get(option.Value) is not null)
                .ToDictionary(option => option.Key, option => shell.Get(option.Value)!);
    }
}
