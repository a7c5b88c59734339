namespace EventLedger.Application;

internal static class Policies
{
    public static CheckPolicy InForce(EventLog log)
    {
        for (var position = log.Position; position > 0; position--)
        {
            if (log.Heading(position).Type == typeof(CheckPolicy))
                return (CheckPolicy)log.Read(position);
        }
        return CheckPolicy.Default;
    }

    public static string Describe(CheckPolicy policy) =>
        $"stop at {(policy.Stops.Count == 0 ? "nothing" : policy.Stops)}; large move {policy.LargeMove.Percent()}; unchanged for {policy.UnchangedDays.Plain()} days";

    public static Table Table(CheckPolicy policy) =>
        Rows("checks", ["check", "effect", "raised_when"], Enum.GetValues<InputCheck>(), check =>
            [check.Word(), policy.Stops.Contains(check.Word()) ? "stops" : "warns", Meaning(check, policy)]
        );

    private static string Meaning(InputCheck check, CheckPolicy policy) =>
        check switch
        {
            InputCheck.LargeMove =>
                $"the higher of a close and its expected price is over {policy.LargeMove.Percent()} above the lower",
            InputCheck.Pence => "a sterling close moves by about a factor of 100",
            InputCheck.AdjustedSeries => "a close does not follow a split or bonus issue",
            InputCheck.ActionNotFollowed => "a close does not follow another action",
            InputCheck.MissingClose => "a line that is not suspended has no close",
            InputCheck.UnchangedClose =>
                $"a close is the same for {policy.UnchangedDays.Plain()} days, or a whole index repeats the day before",
            InputCheck.StaleRate => "a closing rate is not of the day",
            InputCheck.RateMove =>
                $"the higher of two successive rates is over {DayChecks.LargeRateMove.Percent()} above the lower",
            InputCheck.ZeroPrice =>
                "a spun-off line has no price at all, or a suspended one is removed at zero for want of a price",
            InputCheck.UnqualifiedMember => "a new description of a member no longer qualifies for its index",
            InputCheck.OverCap => "a given composition breaks its index's cap",
            InputCheck.OutdatedReview => "an approved review rests on a fact that has been corrected since",
            _ => "a proposal is due, and waits for a decision",
        };
}
