namespace EventLedger.Application;

/// <summary>
/// What only strict four eyes holds: the ways to move a level without a decision. A changed value counts also if it comes in a file,
/// as anyone can write a file of one line.
/// </summary>
/// <param name="before">The facts without the command.</param>
internal sealed class ByHand(Facts before)
{
    /// <summary>The fact with the same key, or else the one that holds until this one's date.</summary>
    public static IFact? Replaced(Facts facts, IFact fact) =>
        facts.Find(fact.Key())?.Fact
        ?? fact switch
        {
            InstrumentProfile row => facts.Listings.Find(row.Instrument)?.On(fact.FirstDay()),
            ShareCount count => facts.Listings.Find(count.Instrument)?.ShareCounts.At(count.Date),
            FreeFloatNotice notice => facts.Listings.Find(notice.Instrument)?.FreeFloats.At(notice.Date),
            WithholdingRate tax => facts.Withholding(tax.Country, tax.Date),
            _ => (IFact?)null,
        };

    /// <summary>A withdrawal counts because the next value would then replace nothing.</summary>
    public bool Holds(Draft draft) =>
        draft.Data is FactWithdrawn || (MayReplace(draft) && draft.Facts.Any(fact => Holds(fact) || IsTypedOver(fact, draft)));

    /// <summary>The new facts of an event apart from those that are held, so that a rejection does not take a day's delivery with it.</summary>
    public IEnumerable<Draft> Parts(Draft draft) =>
        draft.Data is not FactWithdrawn && Holds(draft)
            ? draft.Facts.GroupBy(Holds).Select(part => draft with { Data = FactEvents.Of([.. part]) })
            : [draft];

    private bool MayReplace(Draft draft) => draft.Data is not ClosesRecorded day || before.Closes.On(day.Date) is not null;

    /// <summary>A typed notice for a new date replaces the value that is in force. Delivered ones come daily, and cannot all wait.</summary>
    private bool IsTypedOver(IFact fact, Draft draft) =>
        draft.Source == "entered" && Replaced(before, fact) is ShareCount or FreeFloatNotice or WithholdingRate;

    private bool Holds(IFact fact) =>
        fact switch
        {
            Launch or Composition => true,
            InstrumentProfile row => Replaced(before, row) is InstrumentProfile old && old with { Date = row.Date } != row,
            ClosingPrice price => before.Find(price.Key())?.Fact is ClosingPrice old
                && (old.Close != price.Close || (old.Volume is not null && old.Volume != price.Volume)),
            _ => before.Find(fact.Key()) is not null,
        };
}
