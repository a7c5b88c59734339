namespace EventLedger.Cli;

internal static class InstrumentCommands
{
    public static Verb[] All() => [Instruments(), Prices(), History(), FreeFloat()];

    private static Argument<string> TakesInstrument(this Verb verb) =>
        verb.Takes(Inputs.Name("INSTRUMENT", "Its id, ISIN or ticker"));

    private static Verb Instruments()
    {
        var verb = new Verb("instruments", "Find instruments");
        var search = verb.Takes(Inputs.OptionalName("TEXT", "Part of an id, name, ISIN or ticker"));
        return verb.Example("instruments bank")
            .Asks<ListInstruments>(shell => new ListInstruments(shell.Get(search)), hasViews: false);
    }

    private static Verb Prices()
    {
        var verb = new Verb(
            "prices",
            "An instrument's recorded closes; with --view official, as they stood when each day was published"
        );
        var instrument = verb.TakesInstrument();
        return verb.Example("prices ASML --from 2024-03-01").Asks<ListPrices>(shell => new ListPrices(shell.Get(instrument)));
    }

    private static Verb History()
    {
        var verb = new Verb("history", "An instrument's shares, free float and capping factor in each index over time");
        var (instrument, index) = (verb.TakesInstrument(), verb.Takes(Inputs.Text("--index", "INDEX", "Only in this index")));
        return verb.Example("history ASML --index AEX")
            .Asks<ShowHistory>(shell => new ShowHistory(shell.Get(instrument), shell.Get(index)));
    }

    private static Verb FreeFloat()
    {
        var verb = new Verb("free-float", "An instrument's free float, and which holdings it excludes");
        var (instrument, date) = (
            verb.TakesInstrument(),
            verb.Takes(Inputs.Date("--date", "The day [default: the latest known]"))
        );
        return verb.Example("free-float ASML")
            .Asks<ShowFreeFloat>(shell => new ShowFreeFloat(shell.Get(instrument), shell.Get(date)), hasViews: false);
    }
}
