namespace EventLedger.Application;

/// <summary>The changes that wait for a second person, and whether the policy is on.</summary>
/// <param name="All">Also those that were approved or rejected.</param>
public sealed record ListChanges(bool All = false) : Query;

/// <summary>Everything that one change would record. A dry run of <see cref="Approve"/> shows its effect.</summary>
public sealed record ShowChange(long Change) : Query;

internal sealed class ListChangesHandler(Connection connection) : QueryHandler<ListChanges>(connection)
{
    protected override Outcome<Report> Answer(ListChanges query, Ledger ledger)
    {
        var (log, policy) = (ledger.Log, FourEyes.Policy(ledger.Log));
        var decisions = PendingChange.Decisions(log).ToDictionary(one => one.Key, one => log.Envelope(one.Value));
        var changes = log.PositionsOf<ChangeProposed>().ConvertAll(position => new PendingChange(log, position));
        var waiting = changes.FindAll(change => !decisions.ContainsKey(change.Position));
        return new Report
        {
            Summary =
            [
                $"Four eyes is {FourEyes.Describe(policy)}. {Words.Counted(waiting.Count, "change waits", "changes wait")} for a second person.",
            ],
            Fields = [new("four_eyes", policy.On), new("pending", waiting.Count), new("strict", policy.Strict is true)],
            Tables =
            [
                Rows(
                    "changes",
                    [
                        "change",
                        "proposed_at",
                        "proposed_by",
                        "from",
                        "what",
                        "reason",
                        .. query.All ? ["status", "decided_by", "decision_reason"] : Array.Empty<Column>(),
                    ],
                    query.All ? changes : waiting,
                    one =>
                    {
                        var decision = decisions.GetValueOrDefault(one.Position);
                        object?[] fate = query.All
                            ? [PendingChange.StatusOf(decision), decision?.Approver ?? decision?.Actor, decision?.Reason]
                            : [];
                        return
                        [
                            one.Position,
                            one.Envelope.RecordedAt,
                            one.Envelope.Actor,
                            one.Change.From,
                            one.Change.Summary,
                            one.Envelope.Reason,
                            .. fate,
                        ];
                    }
                ),
            ],
        };
    }
}

internal sealed class ShowChangeHandler(Connection connection) : QueryHandler<ShowChange>(connection)
{
    protected override Outcome<Report> Answer(ShowChange query, Ledger ledger)
    {
        if (PendingChange.Find(ledger.Log, query.Change).Refused(out var refusal, out var change))
            return refusal;
        var (decision, then) = (change.Decision(), ledger.History.At(change.Position).Facts);
        return new Report
        {
            Fields =
            [
                new("change", change.Position),
                new("status", PendingChange.StatusOf(decision)),
                new("command", change.Envelope.Command),
                new("proposed_by", change.Envelope.Actor),
                new("proposed_at", change.Envelope.RecordedAt),
                new("reason", change.Envelope.Reason),
                new("decided_by", decision?.Approver ?? decision?.Actor),
                new("decided_at", decision?.RecordedAt),
                new("decision_reason", decision?.Reason),
            ],
            Tables =
            [
                Rows(
                    "items",
                    ["what", "source"],
                    change.Events.SelectMany(draft => draft.Describe(then).Select(text => (text, draft.Source))),
                    one => [one.text, one.Source]
                ),
            ],
        };
    }
}
