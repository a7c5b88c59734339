namespace EventLedger.Cli;

internal static class ReviewCommands
{
    public static Verb Review() =>
        new Verb("review", "Propose, override and approve a family's reviews").With(
            Calendar(),
            Propose(),
            Override(),
            Approve(),
            Composition()
        );

    private static Argument<string> TakesFamily(this Verb verb) => verb.Takes(Inputs.Name("FAMILY", "Any index of the family"));

    private static Option<YearMonth?> TakesMonth(this Verb verb) =>
        verb.Takes(Inputs.Month("--month", "The month in which it takes effect [default: the next review]"));

    private static Verb Calendar()
    {
        var verb = new Verb("calendar", "The cut-off, announcement, weighting and effective dates");
        var family = verb.Takes(Inputs.OptionalName("FAMILY", "Any index of the family; by default all families"));
        return verb.Example("review calendar AEX --from 2024-01-01 --to 2024-12-31")
            .Asks<ShowReviewCalendar>(shell => new ShowReviewCalendar(shell.Get(family)), hasViews: false);
    }

    private static Verb Propose()
    {
        var verb = new Verb("propose", "What the rule book makes of a review, and why; a forecast before the cut-off");
        var (family, month) = (verb.TakesFamily(), verb.TakesMonth());
        return verb.Example("review propose AEX")
            .Asks<ProposeReview>(shell => new ProposeReview(shell.Get(family), shell.Get(month)), hasViews: false);
    }

    private static Verb Override()
    {
        var verb = new Verb("override", "Put one company in an index, or leave it out, against the rule book");
        var (family, instrument) = (verb.TakesFamily(), verb.Takes(Inputs.Name("INSTRUMENT", "Its id, ISIN or ticker")));
        var (into, leaveOut) = (
            verb.Takes(Inputs.Text("--into", "INDEX", "The index that it goes into")),
            verb.Takes(Inputs.Flag("--exclude", "Leave it out of the whole family"))
        );
        var month = verb.TakesMonth();
        return verb.Example("review override BEL20 ABC --exclude --reason \"A takeover bid is pending\"")
            .Example("review override BEL20 XYZ --into BEL20 --reason \"Takes the place of ABC\"")
            .Records<OverrideReview>(shell =>
                shell.Get(into) is null == shell.Get(leaveOut)
                    ? new OverrideReview(shell.Get(family), shell.Get(instrument), shell.Get(into), shell.Get(month))
                    : new Problem("An override puts a company in or leaves it out", "Give either --into INDEX or --exclude")
            );
    }

    private static Verb Approve()
    {
        var verb = new Verb("approve", "Record the selection, and the weights once the weighting date is closed");
        var (family, month) = (verb.TakesFamily(), verb.TakesMonth());
        return verb.Example("review approve AEX")
            .Records<ApproveReview>(shell => new ApproveReview(shell.Get(family), shell.Get(month)), previews: true);
    }

    private static Verb Composition()
    {
        var verb = new Verb("composition", "The approved coming lines, for those who track the index");
        var (index, month) = (verb.Takes(Inputs.Name("INDEX", "Its code")), verb.TakesMonth());
        var all = verb.Takes(Inputs.Flag("--family", "Every index of its family"));
        return verb.Example("review composition AEX --format csv")
            .Asks<ShowComingComposition>(
                shell => new ShowComingComposition(shell.Get(index), shell.Get(month), shell.Get(all)),
                hasViews: false
            );
    }
}
