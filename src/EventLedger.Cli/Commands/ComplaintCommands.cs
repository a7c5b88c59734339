namespace EventLedger.Cli;

internal static class ComplaintCommands
{
    public static Verb[] All() =>
        [
            new Verb("complaint", "Record, investigate and resolve complaints about a level")
                .Example("complaint list --open")
                .With(Record(), Investigate(), Resolve(), List(), Show()),
            new Verb("document", "Keep letters, minutes and other papers with a day or a complaint")
                .Example("document list")
                .With(Attach(), Documents(), Get()),
        ];

    private static Argument<long> Number(string name) =>
        new(name.ToUpperInvariant()) { Description = $"Its number, as '{name} list' shows it" };

    private static Verb Record()
    {
        var verb = new Verb("record", "Record a complaint about one published level");
        var index = verb.Takes(Inputs.Name("INDEX", "The index's code"));
        var date = verb.Takes(Inputs.Date("--date", "The day of the level", required: true));
        var by = verb.Takes(Inputs.Text("--complainant", "NAME", "Who complains", required: true));
        var text = verb.Takes(Inputs.Text("--text", "TEXT", "What they say", required: true));
        return verb.Example(
                "complaint record AEX --date 2024-03-18 --complainant \"A tracker fund\" --text \"The close looks too low\""
            )
            .Records<RecordComplaint>(shell => new RecordComplaint(
                shell.Get(index),
                shell.Get(date)!.Value,
                shell.Get(by)!,
                shell.Get(text)!
            ));
    }

    private static Verb Investigate()
    {
        var verb = new Verb("investigate", "Record findings. Whoever had a part in the level may not");
        var number = verb.Takes(Number("complaint"));
        var findings = verb.Takes(Inputs.Text("--findings", "TEXT", "What was found", required: true));
        return verb.Example("complaint investigate 120 --findings \"One close was mistyped\"")
            .Records<InvestigateComplaint>(shell => new InvestigateComplaint(shell.Get(number), shell.Get(findings)!));
    }

    private static Verb Resolve()
    {
        var verb = new Verb("resolve", "Record the outcome of a complaint that has been investigated");
        var number = verb.Takes(Number("complaint"));
        var outcome = verb.Takes(Inputs.Word<ComplaintOutcome>("--outcome", "The decision", required: true));
        var response = verb.Takes(Inputs.Text("--response", "TEXT", "What the complainant is told", required: true));
        return verb.Example("complaint resolve 120 --outcome upheld --response \"The level has been restated\"")
            .Records<ResolveComplaint>(shell => new ResolveComplaint(
                shell.Get(number),
                shell.Get(outcome)!.Value,
                shell.Get(response)!
            ));
    }

    private static Verb List()
    {
        var verb = new Verb("list", "The complaints, by the day of their level");
        var index = verb.Takes(Inputs.OptionalName("INDEX", "Only this index's"));
        var open = verb.Takes(Inputs.Flag("--open", "Only those that are not resolved"));
        return verb.Example("complaint list --open")
            .Asks<ListComplaints>(shell => new ListComplaints(shell.Get(index), shell.Get(open)), hasViews: false);
    }

    private static Verb Show()
    {
        var verb = new Verb("show", "One complaint's steps and documents, and who was involved in the level");
        var number = verb.Takes(Number("complaint"));
        return verb.Example("complaint show 120")
            .Asks<ShowComplaint>(shell => new ShowComplaint(shell.Get(number)), hasViews: false);
    }

    private static Verb Attach()
    {
        var verb = new Verb("attach", "Keep a document. Say what it is with --reason");
        var path = verb.Takes(Inputs.Name("FILE", "Of any kind, up to 10 MiB"));
        var complaint = verb.Takes(Inputs.Whole("--complaint", "NUMBER", "The complaint that it belongs to"));
        var date = verb.Takes(Inputs.Date("--date", "Or else the day that it is about"));
        var index = verb.Takes(Inputs.Text("--index", "INDEX", "The index that it is about, if one"));
        var hashOnly = verb.Takes(
            Inputs.Flag("--hash-only", "Keep only its name and hash: content can never be erased from the log")
        );
        return verb.Example("document attach letter.pdf --complaint 120")
            .Example("document attach minutes.pdf --date 2024-03-15 --index AEX --reason \"Minutes of the review committee\"")
            .Records<AttachDocument>(shell =>
                shell.Get(path) is var name && File.Exists(name)
                    ? new AttachDocument(
                        new(name, new FileInfo(name).Length, () => File.OpenRead(name)),
                        shell.Get(date),
                        shell.Get(index),
                        shell.Get(complaint),
                        shell.Get(hashOnly)
                    )
                    : new Problem("There is no such file", "Check the path", "file", name)
            );
    }

    private static Verb Documents()
    {
        var verb = new Verb("list", "The documents, by the day that they are about");
        var index = verb.Takes(Inputs.OptionalName("INDEX", "Only those that concern this index"));
        return verb.Example("document list AEX")
            .Asks<ListDocuments>(shell => new ListDocuments(shell.Get(index)), hasViews: false);
    }

    private static Verb Get()
    {
        var verb = new Verb("get", "Write a document to a file");
        var number = verb.Takes(Number("document"));
        var path = verb.Takes(Inputs.Text("--out", "FILE", "The file to write", required: true));
        return verb.Example("document get 121 --out letter.pdf")
            .Does(async shell =>
                shell.Show(
                    await OutputFile.Write(shell.Get(path)!, stream => shell.Send(new GetDocument(shell.Get(number), stream)))
                )
            );
    }
}
