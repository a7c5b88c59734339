namespace EventLedger.Application;

/// <summary>Corporate actions by ex-date. Without a period or an instrument, those after the last close.</summary>
public sealed record ListActions(string? Instrument = null, ActionType? Type = null) : PeriodQuery;

internal sealed class ListActionsHandler(Connection connection) : QueryHandler<ListActions>(connection)
{
    protected override Outcome<Report> Answer(ListActions query, Ledger ledger)
    {
        var (facts, named) = (ledger.Facts, query.Instrument is null ? null : ledger.Facts.Instrument(query.Instrument));
        if (named?.Refusal is { } refusal)
            return refusal;
        var (id, used) = (named?.Value.Id, new PublishedKnowledge(facts));
        var open = query is { From: null, To: null, Instrument: null }
            ? facts
                .ClosedFamilies.Where(family => FamilyDay.Next(facts, family) is not null)
                .Min(family => family.LastClosed)
                ?.PlusDays(1)
            : null;
        LocalDate Day(CorporateAction action) =>
            facts.Actions.Ruling(action.Id)?.Fact.CatchUps.Max(one => (LocalDate?)one.Date) ?? action.ExDate;

        var actions = facts.Actions.All;
        var listed = (query.View == View.Official ? used.Actions(actions) : actions)
            .Where(one =>
                (open is { } first ? Day(one.Fact) >= first : one.Fact.ExDate >= query.First && one.Fact.ExDate <= query.Last)
            )
            .Where(one =>
                (id is null || one.Fact.Instrument == id || one.Fact.Other == id)
                && (query.Type ?? one.Fact.Type) == one.Fact.Type
            )
            .OrderBy(one => one.Fact, CorporateAction.Order);
        return Report.Of(
            Rows("actions", ["ex_date", "id", "type", "instrument", "name", "event", "late", "terms"], listed, one =>
                [
                    one.Fact.ExDate,
                    one.Fact.Id,
                    one.Fact.Type.Word(),
                    one.Fact.Instrument,
                    facts.Listings[one.Fact.Instrument].On(one.Fact.ExDate).Name,
                    one.Position,
                    facts.Actions.Ruling(one.Fact.Id)?.Fact.Choice.Word(),
                    ActionTerms.Describe(one.Fact),
                ]
            )
        );
    }
}
