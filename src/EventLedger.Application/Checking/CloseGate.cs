namespace EventLedger.Application;

/// <summary>Checks a family's day after it is calculated and before it is published. It records the doubts, or stops the close.</summary>
/// <param name="acceptedBecause">The reason for closing in spite of doubts that the policy stops at, or of a day without closes.</param>
internal sealed class CloseGate(Ledger ledger, string? acceptedBecause)
{
    private readonly CheckPolicy policy = Policies.InForce(ledger.Log);
    private readonly HashSet<(LocalDate, Doubt)> raised = [];
    private readonly List<string> warnings = [];
    private readonly HashSet<string> begun = [];
    private DayChecks? checks;

    public IEnumerable<string> Warnings => warnings.Distinct().ToList().Few("'checks list' has them all");

    private List<(Proposal Proposal, Standing Standing)> Waiting => field ??= [.. new ProposalBook(ledger).Waiting()];

    /// <summary>Records that the last prices stand on a day without closes, if that is asked for. Under four eyes it is only proposed.</summary>
    /// <param name="through">The last day that the command would close. One proposal covers them all.</param>
    public Refusal? AcceptOutage(FamilyState state, LocalDate day, LocalDate through)
    {
        if (acceptedBecause is null || Outages.Silent(ledger.Facts, state, day) is not { } silent)
            return null;
        if (!FourEyes.IsOn(ledger.Log))
        {
            ledger.Stage(new OutageAccepted(state.Family, day), reason: acceptedBecause);
            warnings.Add($"Nothing in the markets of {silent.Code} has a close on {day.Iso()}, so the last prices stand.");
            return null;
        }
        var days = ledger
            .Facts.CalendarOf(state.Family)
            .Days(day.PlusDays(-1), through)
            .Where(one => Outages.Silent(ledger.Facts, state, one) is not null);
        var change = FourEyes.Propose(ledger, [.. days.Select(one => new OutageAccepted(state.Family, one))], acceptedBecause);
        return Waits(state.Family, day, "letting the last prices stand", change);
    }

    public Refusal? Check(FamilyState state, ClosedDay closed)
    {
        var day = closed.Day;
        checks = checks?.Day == day ? checks : new(ledger.Facts, day, policy);
        List<Doubt> doubts =
        [
            .. checks.Of(state),
            .. ZeroPrices.Removals(ledger.Facts, closed.Traces),
            .. OutdatedReviews(state, day),
            .. OpenProposals(state, day),
        ];
        var stopping = doubts.FindAll(doubt => policy.Stops.Contains(doubt.Check));
        string? reason = null;
        if (stopping.Count > 0 && Acceptance(new(state.Family, day, [.. stopping])).Refused(out var refusal, out reason))
            return refusal;

        // Another family that holds the same share has already put its doubt on record, if in an event that any pack may hold.
        doubts = [.. doubts.Distinct().Where(doubt => !raised.Contains((day, doubt)))];
        var record = new DoubtsRaised(day, [.. doubts]);
        if (doubts.Count > 0)
            ledger.Stage(record, "checks", reason);
        if (Topics.IsOfTheMarket(record, reason))
            raised.UnionWith(doubts.Select(doubt => (day, doubt)));
        warnings.AddRange(doubts.Select(doubt => doubt.Text + "."));
        return null;
    }

    /// <summary>The reason for closing in spite of doubts that stop a close. Under strict four eyes, a second person must agree to it.</summary>
    private Outcome<string> Acceptance(DoubtsAccepted wanted)
    {
        var (family, day, stopping) = wanted;
        var approved = ledger
            .Log.AllOf<DoubtsAccepted>()
            .LastOrDefault(one => one.Fact.Family == family && one.Fact.Date == day && !stopping.Except(one.Fact.Doubts).Any());
        if (approved is not null)
            return ledger.Log.Envelope(approved.Position).Reason ?? "";
        if (FourEyes.Waiting(ledger, [wanted]) is { } waiting)
            return Waits(family, day, "accepting its doubts", waiting.Position);
        if (acceptedBecause is null)
            return new Refusal([
                .. stopping.Select(doubt => new Problem(
                    $"{family} on {day.Iso()} is stopped by the check {doubt.Check}: {doubt.Text}",
                    $"Mend the input, or if it is right: close --through {day.Iso()} --accept-doubts --reason \"...\""
                )),
            ]);
        return FourEyes.Policy(ledger.Log).Strict is true
            ? Waits(family, day, "accepting its doubts", FourEyes.Propose(ledger, [wanted], acceptedBecause))
            : acceptedBecause;
    }

    private static Refusal Waits(string family, LocalDate day, string what, long change) =>
        new(
            $"{family} on {day.Iso()} is not closed yet: under four eyes, {what} waits for a second person, as change {change.Plain()}",
            $"Have them use 'approve {change.Plain()}', and then close again"
        );

    /// <summary>Raised at the first close after the correction, and again when such a review takes effect.</summary>
    private IEnumerable<Doubt> OutdatedReviews(FamilyState state, LocalDate day)
    {
        var (facts, family) = (ledger.Facts, state.Family);
        var record = facts.Family(family);
        if (record.LateFacts.Count == 0 || record.LastClosed is not { } previous)
            return [];
        var fresh = begun.Add(family)
            ? OutdatedReview.Current(ledger.History, family, record.Publications.Last(one => one.Restatement is null).Position)
            : [];
        var due = ReviewSchedule.TakingEffect(facts, family, previous, day) is { } review
            ? OutdatedReview.Current(ledger.History, family).Where(one => one.Dates == review)
            : [];
        return fresh.Union(due).Select(one => new Doubt(InputCheck.OutdatedReview.Word(), family, one.Text));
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
            .Where(one => state.Holds(ledger.Facts.Listings[one.Proposal.Instrument]))
            .Select(one => new Doubt(
                InputCheck.OpenProposal.Word(),
                one.Proposal.Instrument,
                $"{one.Proposal.Id}, a {one.Proposal.TypeInWords} of {one.Proposal.Instrument}, is due on {day.Iso()} and waits for a decision. {one.Standing.Next}"
            ));
    }
}
