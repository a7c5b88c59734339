using EventLedger.Projections;
using NodaTime.Text;

namespace EventLedger.Web.Pages;

/// <summary>Where in time a page looks from. All of it is in the address, and every link carries it on.</summary>
public sealed record Moment(LocalDate? Date = null, string? KnownAt = null, bool Corrected = false)
{
    public static IReadOnlyList<string> Parameters { get; } = ["date", "known-at", "view"];

    public View View => Corrected ? View.Corrected : View.Official;

    public IEnumerable<(string Name, string? Value)> Query =>
        [("date", Date?.Iso()), ("known-at", KnownAt), ("view", Corrected ? "corrected" : null)];

    public static Outcome<Moment> Of(Entry query)
    {
        var moment = new Moment(query.Date("date"), query.Text("known-at"), query.Word<View>("view") == View.Corrected);
        return query.Problems.Count > 0 ? new Refusal(query.Problems) : moment;
    }

    public static YearMonth? Month(string? text) =>
        text is not null
        && YearMonthPattern.Iso.Parse(text) is { Success: true, Value: var month }
        && month.OnDayOfMonth(1).IsPlausible()
            ? month
            : null;
}
