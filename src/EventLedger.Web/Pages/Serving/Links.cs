namespace EventLedger.Web.Pages;

/// <summary>The addresses of the pages. Each keeps the visit's moment. One that the person may not open is null.</summary>
public sealed class Links(Visit visit)
{
    public string To(string path, params IEnumerable<(string Name, string? Value)> query) =>
        Address(path, visit.Moment.Query.Concat(query));

    /// <summary>This page, with some parameters changed. Null takes one out.</summary>
    public string Here(params IEnumerable<(string Name, string? Value)> changes) =>
        Address(
            visit.Http.Request.Path.ToUriComponent(),
            visit.Http.Request.Query.Select(one => (one.Key, one.Value.FirstOrDefault())).Concat(changes)
        );

    public string Present() => Here(Moment.Parameters.Select(name => (name, (string?)null)));

    /// <summary>This page as it is now, whatever is recorded later.</summary>
    public string Pinned() =>
        Here(("date", (visit.Moment.Date ?? visit.LastClose)?.Iso()), ("known-at", visit.Point.Whole("position")?.Plain()));

    public string Index(string code, string tab = "") => To($"/indices/{Uri.EscapeDataString(code)}{tab}");

    public string Day(string code, LocalDate day) => To($"/indices/{Uri.EscapeDataString(code)}/day", ("date", day.Iso()));

    public string Review(string family, string? month = null) => To($"/reviews/{Uri.EscapeDataString(family)}", ("month", month));

    public string Clause(string clause) => To("/rules", ("clause", clause));

    // An id may hold a slash or be a dot, so it cannot be part of a path.
    public string? Instrument(string id) => visit.May<ShowHistory>() ? To("/instrument", ("id", id)) : null;

    public string? Action(string id) => visit.May<ShowAction>() ? To("/action", ("id", id)) : null;

    public string? Event(long position) => visit.May<ShowEvent>() ? To($"/log/{position.Plain()}") : null;

    public static string Address(string path, params IEnumerable<(string Name, string? Value)> query) =>
        path
        + QueryString
            .Create(
                query
                    .GroupBy(one => one.Name)
                    .Select(same => KeyValuePair.Create(same.Key, same.Last().Value))
                    .Where(one => !string.IsNullOrEmpty(one.Value))
            )
            .ToUriComponent();
}
