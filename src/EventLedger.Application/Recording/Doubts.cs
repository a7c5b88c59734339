namespace EventLedger.Application;

internal static class Doubts
{
    /// <summary>Warns while the operator can still mend a close. The close itself puts the doubt on record.</summary>
    public static IEnumerable<string> About(Intake intake)
    {
        var (facts, policy) = (intake.Facts, Policies.InForce(intake.Ledger.Log));
        var splits = intake
            .Staged.Select(one => one.Fact)
            .OfType<CorporateAction>()
            .Where(action => !action.IsPending() && action.ListedShareFactor() != 1)
            .ToList();
        bool IsNews(Doubt doubt, LocalDate day) =>
            facts.Closes.On(day)!.Of(facts.Listings[doubt.Subject])?.Position > intake.Before
            || splits.Exists(split => split.Instrument == doubt.Subject && split.ExDate == day);
        return intake
            .DaysOfCloses.Keys.Union(splits.Select(split => split.ExDate))
            .Order()
            .SelectMany(day => PriceChecks.On(facts, day, policy).Where(doubt => IsNews(doubt, day)))
            .Select(doubt => doubt.Text + ".")
            .ToList()
            .Few("'close' records them all");
    }
}
