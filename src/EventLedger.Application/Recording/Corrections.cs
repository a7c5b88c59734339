namespace EventLedger.Application;

/// <summary>How a command changes the corrected view.</summary>
/// <param name="Unknown">Why some families' corrected view cannot be calculated. It could not be before the command either.</param>
internal sealed record Impact(List<LevelDifference> Differences, List<Problem> Unknown);

/// <summary>What a command's facts do to days that are closed.</summary>
internal static class Corrections
{
    public const string Remedy = "If it is right, add --correct and a --reason; no published level moves until you restate";

    /// <summary>Refuses a command that leaves a closed day incalculable, unless the corrected view had such a day already.</summary>
    public static Outcome<Impact> ImpactOf(Ledger ledger, long before)
    {
        var (impact, earlier) = (new Impact([], []), ledger.History.At(before));
        foreach (var family in ledger.Facts.ClosedFamilies.ToList())
        {
            var late = family.LateFacts.Where(fact => fact.Position > before && fact.Position != family.Adoption?.Position);
            if (late.Min(fact => (LocalDate?)fact.Day) is not { } from)
                continue;
            ledger.Connection.Progress?.Invoke($"Calculating {family.Family} again from {from.Iso()}");
            var wasOfficial = family.LateFacts[0].Position > before && family.CalculationAt(before) == CalculationVersions.Newest;
            var was = earlier.Levels(family.Family, wasOfficial ? View.Official : View.Corrected, from, Dates.Latest);
            if (!ledger.History.Levels(family.Family, View.Corrected, from, Dates.Latest).Refused(out var refusal, out var now))
            {
                var baseline = was.Refusal is null ? was : earlier.Levels(family.Family, View.Official, from, Dates.Latest);
                impact.Differences.AddRange(LevelDifference.Between(baseline.Value, now));
            }
            else if (was.Refusal is null)
                return refusal;
            else
                impact.Unknown.AddRange(refusal.Problems);
        }
        return impact;
    }

    /// <summary>Refuses late facts that matter unless they are meant, rules on late actions, and reports the effect.</summary>
    public static Outcome<Report> Settle(Intake intake)
    {
        var (ledger, before) = (intake.Ledger, intake.Before);
        if (ImpactOf(ledger, before).Refused(out var refusal, out var impact))
            return new Refusal([
                .. refusal.Problems.Select(problem => problem with { Fault = $"With this change, {problem.Fault}" }),
            ]);
        if (impact.Differences.Count + impact.Unknown.Count > 0 && !intake.MayCorrect)
            return Unmeant(intake, impact.Differences);
        if (intake.Command.Late is not { } choice)
            return Report(ledger, before, impact);

        var actions = intake.Staged.Select(one => one.Fact).OfType<CorporateAction>().Select(action => action.Id);
        if (LateActionRulings.Rule(ledger, [.. actions], choice, intake.Command.Reason!).Refused(out refusal, out var ruled))
            return refusal;

        // What the choice did not settle, such as a late close in the same delivery, is still a correction.
        return ruled.Tables.Count > 0
            ? ruled with
            {
                Warnings = [.. ruled.Warnings, .. OutdatedReviews(ledger, before)],
            }
            : ImpactOf(ledger, before).Then<Report>(left => ruled.And(Report(ledger, before, left)));
    }

    public static Report Report(Ledger ledger, long before, Impact impact)
    {
        var differences = impact.Differences;
        return new()
        {
            Summary =
                differences.Count == 0
                    ? []
                    :
                    [
                        $"No published level has moved. In the corrected view, {DifferenceTables.Count(differences)} now {(differences.Count == 1 ? "differs" : "differ")}. To make that official:",
                        $"  eventledger restate --from {differences.Min(one => one.Day).Iso()} --reason \"...\"",
                    ],
            Tables = DifferenceTables.Of(ledger.Facts, differences),
            Warnings =
            [
                .. impact.Unknown.Select(problem =>
                    $"The effect of this change is not known, because the corrected view still stops: {problem}"
                ),
                .. OutdatedReviews(ledger, before),
            ],
        };
    }

    private static List<string> OutdatedReviews(Ledger ledger, long before) =>
        [
            .. ledger
                .Facts.ClosedFamilies.ToList()
                .SelectMany(family => OutdatedReview.All(ledger.History, family.Family, before))
                .Select(review => review.Text + "."),
        ];

    private static Refusal Unmeant(Intake intake, List<LevelDifference> differences)
    {
        var effect =
            differences.Count == 0
                ? "days that are closed"
                : $"{FactText.Few(differences.Select(one => one.Index).Distinct())} from {differences.Min(one => one.Day).Iso()}";
        var late = intake.Backdated.Select(one => new Problem(
            $"The {FactText.Of(one.Fact)} is late: {(one.Fact.FirstDay() > intake.LastClosed ? "a first description also holds for the days before it" : "its day is closed")}, and {(intake.Backdated.Count == 1 ? "it" : "with the other late facts it")} would change {effect}",
            one.Fact is CorporateAction ? LateActionRulings.Remedy : Remedy,
            Origin: one.Origin
        ));
        return new([.. late.DefaultIfEmpty(new($"It would change {effect}", Remedy))]);
    }
}
