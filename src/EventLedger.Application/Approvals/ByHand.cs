namespace EventLedger.Application;

/// <summary>
/// What only strict four eyes holds: the ways to move a level without a decision. A value counts whether it is typed or comes in a
/// file, as anyone can write a file of one line.
/// </summary>
/// <param name="before">The facts without the command.</param>
internal sealed class ByHand(Facts before)
{
    /// <summary>A withdrawal counts because the next value would then replace nothing.</summary>
    public bool Holds(Draft draft) => draft.Data is FactWithdrawn || (MayReplace(draft) && draft.Facts.Any(Holds));

    /// <summary>The new facts of an event apart from those that are held, so that a rejection does not take a day's delivery with it.</summary>
    public IEnumerable<Draft> Parts(Draft draft) =>
        draft.Data is not FactWithdrawn && Holds(draft)
            ? draft.Facts.GroupBy(Holds).Select(part => draft with { Data = FactEvents.Of([.. part]) })
            : [draft];

    private bool MayReplace(Draft draft) => draft.Data is not ClosesRecorded day || before.Closes.On(day.Date) is not null;

    private bool Holds(IFact fact) =>
        fact switch
        {
            Launch or Composition => true,
            InstrumentProfile row => before.Listings.Find(row.Instrument)?.On(fact.FirstDay()) is { } old
                && old with { Date = row.Date } != row,
            ClosingPrice price => before.Find(price.Key())?.Fact is ClosingPrice old
                && (old.Close != price.Close || (old.Volume is not null && old.Volume != price.Volume)),
            _ => before.Find(fact.Key()) is not null,
        };
}
