namespace EventLedger.Application;

/// <summary>Where a point of knowledge lies in the log, and the closed days on either side of a date.</summary>
/// <param name="Date">By default the last close.</param>
public sealed record ShowMoment(LocalDate? Date = null) : Query;

internal sealed class ShowMomentHandler(Connection connection) : QueryHandler<ShowMoment>(connection)
{
    protected override bool NeedsEvents => false;

    protected override Outcome<Report> Answer(ShowMoment query, Ledger ledger)
    {
        if (Checks.Date("date", query.Date) is { } implausible)
            return implausible;
        var (position, facts) = (ledger.Log.Position, ledger.Facts);
        var days = facts.ClosedFamilies.SelectMany(family => family.Publications).Select(one => (LocalDate?)one.Day).ToList();
        var day = query.Date ?? days.Max();
        return new Report
        {
            Fields =
            [
                new("position", position),
                new("recorded_at", position == 0 ? null : ledger.Log.Envelope(position).RecordedAt),
                new("head", ledger.Connection.Store.Head().Position),
                new("last_close", days.Max()),
                new("previous", days.Where(one => one < day).Max()),
                new("next", days.Where(one => one > day).Min()),
            ],
        };
    }
}
