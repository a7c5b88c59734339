namespace EventLedger.Application;

/// <summary>Each check before a close, and whether it warns or stops.</summary>
public sealed record ShowCheckPolicy : Query;

internal sealed class ShowCheckPolicyHandler(Connection connection) : QueryHandler<ShowCheckPolicy>(connection)
{
    protected override Outcome<Report> Answer(ShowCheckPolicy query, Ledger ledger) =>
        Report.Of(Policies.Table(Policies.InForce(ledger.Log)));
}
