namespace EventLedger.Application;

/// <summary>What a command's facts do to days that are closed.</summary>
internal static class Corrections
{
    public const string Remedy = "If it is right, add --correct and a --reason; no published level moves until you restate";

    /// <summary>How the corrected view differs from what it was before the command.</summary>
    public static Outcome<List<LevelDifference>> Impact(Ledger ledger, long before)
    {
        var differences = new List<LevelDifference>();
        var earlier = ledger.History.At(before);
        foreach (var family in ledger.Facts.ClosedFamilies.ToList())
        {
            if (family.LateFacts.Where(late => late.Position > before).Min(late => (LocalDate?)late.Day) is not { } from)
                continue;
            ledger.Connection.Progress?.Invoke($"Calculating {family.Family} again from {from.Iso()}");
            if (ledger.History.Levels(family.Family, View.Corrected, from, Dates.Latest).Refused(out var refusal, out var now))
                return refusal;
            var view = family.LateFacts[0].Position > before ? View.Official : View.Corrected;
            if (!earlier.Levels(family.Family, view, from, Dates.Latest).Refused(out refusal, out var was))
                differences.AddRange(LevelDifference.Between(was, now));
            else
                return refusal;
        }
        return differences;
    }

    /// <summary>Refuses late facts that matter unless they are meant, rules on late actions, and reports the effect.</summary>
    public static Outcome<Report> Settle(Intake intake)
    {
        if (Impact(intake.Ledger, intake.Before).Refused(out var refusal, out var impact))
            return new Refusal([
                .. refusal.Problems.Select(problem => problem with { Fault = $"With this change, {problem.Fault}" }),
            ]);
        if (impact.Count > 0 && !intake.MayCorrect)
        {
            var effect = $"{FactText.Few(impact.Select(one => one.Index).Distinct())} from {impact.Min(one => one.Day).Iso()}";
            var late = intake.Backdated.Select(one => new Problem(
                $"The {FactText.Of(one.Fact)} is late: its day is closed, and {(intake.Backdated.Count == 1 ? "it" : "with the other late facts it")} would change {effect}",
                one.Fact is CorporateAction ? LateActionRulings.Remedy : Remedy,
                Origin: one.Origin
            ));
            return new Refusal([.. late.DefaultIfEmpty(new($"It would change {effect}", Remedy))]);
        }
        if (intake.Command.Late is not { } choice)
            return Report(intake.Facts, impact);
        var actions = intake.Staged.Select(one => one.Fact).OfType<CorporateAction>().Select(action => action.Id);
        if (
            LateActionRulings
                .Rule(intake.Ledger, [.. actions], choice, intake.Command.Reason!)
                .Refused(out refusal, out var ruled)
        )
            return refusal;
        // What the choice did not settle, such as a late close in the same delivery, is still a correction.
        return ruled.Tables.Count > 0
            ? ruled
            : Impact(intake.Ledger, intake.Before).Then<Report>(left => ruled.And(Report(intake.Facts, left)));
    }

    public static Report Report(Facts facts, List<LevelDifference> impact)
    {
        var report = new Report { Tables = DifferenceTables.Of(facts, impact) };
        if (impact.Count == 0)
            return report;
        return report with
        {
            Summary =
            [
                $"No published level has moved. In the corrected view, {DifferenceTables.Count(impact)} now {(impact.Count == 1 ? "differs" : "differ")}. To make that official:",
                $"  eventledger restate --from {impact.Min(one => one.Day).Iso()} --reason \"...\"",
            ],
        };
    }
}
