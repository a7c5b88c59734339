namespace EventLedger.Application;

/// <summary>Runs changed rules over the recorded history, from their effective date, and compares the outcome with the official one.</summary>
/// <param name="Files">Changes to a rule book, as they would be imported.</param>
/// <param name="Daily">Every day's levels too.</param>
public sealed record Backtest(IReadOnlyList<InputFile> Files, bool Daily = false) : Query;

internal sealed class BacktestHandler(Connection connection) : QueryHandler<Backtest>(connection)
{
    protected override Outcome<Report> Answer(Backtest query, Ledger ledger)
    {
        // The change is checked and staged as an import would, on a ledger that is never committed.
        var trial = new Ledger(ledger.Connection, EventLog.Open(ledger.Connection.Store, ledger.Log.Position));
        var delivery = DeliveryReader.Read(query.Files, new());
        if (
            delivery.Files.FirstOrDefault(file =>
                file.Closes.Count > 0 || file.Facts.Any(read => read.Fact is not RuleBookVersion)
            ) is
            { } other
        )
            return new Problem(
                "It is not a change to a rule book",
                "Give a TOML file with rule_book, version, effective, reason and [parameters]",
                Origin: new(other.Path)
            );
        if (
            Recorder
                .Record(trial, new Import(query.Files, new()) { Correct = true }, delivery)
                .Refused(out var refusal, out var intake)
        )
            return refusal;
        var changes = intake.Staged.ConvertAll(one => (RuleBookVersion)one.Fact);
        if (changes.Count == 0)
            return new Problem(
                "The ledger has already adopted that change",
                "Give it another version or effective date, or use --known-at from before it was adopted"
            );

        var (facts, from) = (ledger.Facts, changes.Min(change => change.Effective!.Value));
        var families = facts
            .ClosedFamilies.Where(family => family.LastClosed >= from)
            .Where(family =>
                facts
                    .Indices.Launched(family.Family)
                    .Any(index => changes.Exists(change => change.Book == index.Family || index.Books().Contains(change.Book)))
            )
            .ToList();
        if (families.Count == 0)
            return new Problem(
                $"No index that follows those rules has a close from {from.Iso()} on",
                "Give the change an earlier effective date",
                "effective",
                from.Iso()
            );

        var whatIf = new WhatIf(trial.Log, trial.Facts, from, position => ledger.Log.Envelope(position).Source);
        var comparison = new BacktestComparison(facts);
        foreach (var family in families)
        {
            ledger.Connection.Progress?.Invoke($"Running {family.Family}");
            if (
                comparison.Add(
                    ledger.History.Days(family.Family, query.Figures, from, Dates.Latest, new()),
                    Run(whatIf, family, from)
                ) is
                { } stopped
            )
                return stopped;
        }
        var tested = string.Join(" and ", changes.Select(change => $"{change.Book} {change.Version}"));
        var uncorrected =
            query.Figures == View.Official
            && families.Exists(family =>
                family.LateFacts.Any(late => late.Position > family.LastWholeRestatement(facts.Position))
            );
        return Report
            .Saying(
                $"Backtest of {tested} from {from.Iso()}, with every review since then taken as the changed rules propose it. Nothing is recorded."
            )
            .And(comparison.Report(query.Daily))
            .Warning(
                uncorrected
                    ? "The backtest uses late facts that the official levels lack; --view corrected compares like with like."
                    : null
            );
    }

    private static IEnumerable<Outcome<ClosedDay>> Run(WhatIf whatIf, FamilyRecord official, LocalDate from)
    {
        var closer = new FamilyCloser(whatIf, new(official.Family), approveReviews: true);
        while (closer.Next is { } day && day <= official.LastClosed)
        {
            var closed = closer.CloseNext(day >= from ? new() : null);
            if (day >= from || closed.Refusal is not null)
                yield return closed;
        }
    }
}
