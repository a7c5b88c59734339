namespace EventLedger.Projections;

/// <summary>A recorded outcome that is not what the rule book alone gave from the facts as they then stood.</summary>
/// <param name="Overridden">An override on record accounts for it.</param>
public sealed record Departure(
    long Position,
    string Family,
    YearMonth Review,
    string? Index,
    string? Instrument,
    string Text,
    bool Overridden
);

/// <summary>Derives each recorded review again during a <see cref="Verification"/>.</summary>
public sealed class ReviewAudit
{
    private readonly HashSet<(string Family, LocalDate Day)> cutOffs = [];
    private readonly Dictionary<(string Family, LocalDate Day), FamilyState> members = [];

    public int Derived { get; private set; }

    public IList<Departure> Departures { get; } = [];

    /// <summary>The members of a cut-off are noted when the replay passes it, which is before its review is recorded.</summary>
    internal void FindCutOffs(IEventSource log)
    {
        for (var position = 1L; position <= log.Position; position++)
        {
            if (log.Heading(position).Type == typeof(ReviewSelected) && log.Read(position) is ReviewSelected review)
                cutOffs.Add((review.Family, review.Dates.CutOff));
        }
    }

    internal void Note(Publication publication, FamilyState state)
    {
        if (!cutOffs.Contains((publication.Family, publication.Day)))
            return;
        if (!members.TryGetValue((publication.Family, publication.Day), out var held))
            members[(publication.Family, publication.Day)] = held = new(publication.Family) { Day = publication.Day };
        foreach (
            var index in state.Indices.Where(index =>
                publication.Restatement is not { } r || FamilyRecord.Covers(r.Fact, index.Code)
            )
        )
            held.Put(index.Copy());
    }

    internal void Derive(History before, ILedgerEvent decision, long position)
    {
        if (decision is ReviewSelected selected)
            Derive(before, selected, position);
        else
            Derive(before.Facts, (ReviewWeighted)decision, position);
    }

    private void Derive(History history, ReviewSelected recorded, long position)
    {
        Derived++;
        var facts = history.Facts;
        var calculation = facts.Family(recorded.Family).CalculationAt(position);
        var (family, dates) = (recorded.Family, recorded.Dates);
        void Depart(string text) => Departures.Add(new(position, family, dates.Month, null, null, text, Overridden: false));
        if (ReviewSchedule.In(facts, family, dates.Month) != dates)
            Depart("Its dates are not the rule book's");
        if (members.GetValueOrDefault((family, dates.CutOff)) is not { } held)
        {
            Depart("It was approved before its cut-off was closed");
            return;
        }
        if (
            ReviewProposal
                .Make(history, held, dates, withOverrides: false, calculation)
                .Refused(out var refusal, out var proposal)
        )
        {
            Depart(refusal.Problems[0].Fault);
            return;
        }
        var differing = SelectionDifference.Between(recorded, proposal.Outcome);
        var overridden =
            differing.Count > 0
            && !ReviewProposal.Make(history, held, dates, withOverrides: true, calculation).Refused(out _, out var decided)
            && decided.Outcome.Indices.Equals(recorded.Indices);
        foreach (var line in differing)
            Departures.Add(new(position, family, dates.Month, line.Index, line.Instrument, line.Text, overridden));
    }

    private void Derive(Facts facts, ReviewWeighted recorded, long position)
    {
        var selection = facts.Family(recorded.Family).Selection(recorded.Review)?.Fact;
        if (
            selection is null
            || ComingComposition
                .Weigh(facts, selection, selection.Dates.Weighting, facts.Family(recorded.Family).CalculationAt(position))
                .Refused(out _, out var weights)
            || weights != recorded
        )
            Departures.Add(
                new(
                    position,
                    recorded.Family,
                    recorded.Review,
                    null,
                    null,
                    "Its capping factors are not those that the rules give",
                    Overridden: false
                )
            );
    }
}
