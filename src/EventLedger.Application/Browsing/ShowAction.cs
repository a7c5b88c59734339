namespace EventLedger.Application;

/// <summary>One corporate action. Its fields are named as the columns of actions.csv, and the table holds its events.</summary>
public sealed record ShowAction(string Id) : Query;

internal sealed class ShowActionHandler(Connection connection) : QueryHandler<ShowAction>(connection)
{
    protected override Outcome<Report> Answer(ShowAction query, Ledger ledger)
    {
        var facts = ledger.Facts;
        if (facts.Action(query.Id).Refused(out var refusal, out var action))
            return refusal;
        var earlier = facts.Superseded(action.Fact.Key()).SelectMany(old => new[] { old.Position, old.Until });
        var ruling = facts.Actions.Ruling(query.Id) is { } ruled ? [ruled.Position] : Array.Empty<long>();
        return new Report
        {
            Summary = [$"{facts.Listings[action.Fact.Instrument].On(action.Fact.ExDate).Name}: {FactText.Of(action.Fact)}."],
            Fields = [.. FactEntry.Fields(action.Fact).Select(term => new Field(term.Key, term.Value))],
            Tables = [EventRows.Table("events", ledger, earlier.Concat(ruling).Append(action.Position).Distinct().Order())],
        };
    }
}
