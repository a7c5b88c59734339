namespace EventLedger.Application;

/// <summary>Checks a family's day after it is calculated and before it is published. It records the doubts, or stops the close.</summary>
/// <param name="acceptedBecause">The reason for closing in spite of doubts that the policy stops at.</param>
internal sealed class CloseGate(Ledger ledger, string? acceptedBecause)
{
    private readonly CheckPolicy policy = Policies.InForce(ledger.Log);
    private readonly HashSet<(LocalDate, Doubt)> raised = [];
    private readonly List<string> warnings = [];
    private DayChecks? checks;

    public IEnumerable<string> Warnings => warnings.Few("'checks list' has them all");

    private List<(Proposal Proposal, Standing Standing)> Waiting => field ??= [.. new ProposalBook(ledger).Waiting()];

    public Refusal? Check(FamilyState state, LocalDate day)
    {
        checks = checks?.Day == day ? checks : new(ledger.Facts, day, policy);
        List<Doubt> doubts = [.. checks.Of(state), .. OpenProposals(state, day)];
        var stopping = doubts.FindAll(doubt => policy.Stops.Contains(doubt.Check));
        if (stopping.Count > 0 && acceptedBecause is null)
            return new([
                .. stopping.Select(doubt => new Problem(
                    $"{state.Family} on {day.Iso()} is stopped by the check {doubt.Check}: {doubt.Text}",
                    $"Mend the input, or if it is right: close --through {day.Iso()} --accept-doubts --reason \"...\""
                )),
            ]);

        // Another family that holds the same share has already put its doubt on record.
        doubts.RemoveAll(doubt => !raised.Add((day, doubt)));
        if (doubts.Count > 0)
            ledger.Stage(new DoubtsRaised(day, [.. doubts]), "checks", stopping.Count > 0 ? acceptedBecause : null);
        warnings.AddRange(doubts.Select(doubt => doubt.Text + "."));
        return null;
    }

    private IEnumerable<Doubt> OpenProposals(FamilyState state, LocalDate day)
    {
        if (Waiting.Count == 0)
            return [];
        var previous = ledger.Facts.CalendarOf(state.Family).Previous(day);
        return Waiting
            .Where(one =>
                one.Proposal.Terms.ExDate?.IsIn(previous, day) == true || one.Proposal.Action?.ExDate.IsIn(previous, day) == true
            )
            .Where(one => DayChecks.Holds(state, ledger.Facts.Listings[one.Proposal.Instrument]))
            .Select(one => new Doubt(
                InputCheck.OpenProposal.Word(),
                one.Proposal.Instrument,
                $"{one.Proposal.Id}, a {one.Proposal.TypeInWords} of {one.Proposal.Instrument}, is due on {day.Iso()} and waits for a decision. {one.Standing.Next}"
            ));
    }
}
