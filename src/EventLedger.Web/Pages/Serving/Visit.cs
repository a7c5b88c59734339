using System.Globalization;
using EventLedger.Projections;

namespace EventLedger.Web.Pages;

/// <summary>One request for a page: who asks, from where in time, and what the page has come to so far.</summary>
public sealed class Visit(HttpContext http, Gateway gateway, AccessGranted? person)
{
    public HttpContext Http => http;

    /// <summary>Null on the sign-in page.</summary>
    public AccessGranted? Person => person;

    public Entry Query { get; } = new(name => http.Request.Query[name].FirstOrDefault());

    /// <summary>What was posted, once its anti-forgery token has been checked.</summary>
    public Entry? Posted { get; set; }

    public Moment Moment { get; private set; } = new();

    /// <summary>The answer to <see cref="ShowMoment"/>.</summary>
    public Report Point { get; private set; } = new();

    public Links Links => field ??= new(this);

    public string Title { get; set; } = "";

    /// <summary>Why the page cannot be shown.</summary>
    public Refusal? Refusal { get; private set; }

    /// <summary>Is sent in place of the page: a download, or a redirection.</summary>
    public IResult? Instead { get; set; }

    /// <summary>The answer to a command that has just been recorded.</summary>
    public Report? Receipt { get; set; }

    public List<string> Warnings { get; } = [];

    public LocalDate? LastClose => Point.Date("last_close");

    public bool IsEarlierDay => Moment.Date < LastClose;

    public bool IsPresent => !IsEarlierDay && Moment is { KnownAt: null, Corrected: false };

    public string Route(string name) => http.Request.RouteValues[name] as string ?? "";

    public long Number => long.Parse(Route("number"), CultureInfo.InvariantCulture);

    public bool May<TRequest>() => May(typeof(TRequest));

    public bool May(Type request) => person is not null && person.Bar(request) is null;

    public async Task Arrive()
    {
        if (Moment.Of(Query).Refused(out var refusal, out var moment))
        {
            Refuse(refusal, StatusCodes.Status400BadRequest);
            return;
        }
        Moment = moment;
        Point = await Need(new ShowMoment(moment.Date), StatusCodes.Status400BadRequest);
    }

    public Task<Reply> Send(ILedgerRequest request) => gateway.Send(http.User, request, cancellation: http.RequestAborted);

    public Task<Reply> Ask(Query query) =>
        Send(query with { KnownAt = Moment.KnownAt, View = query.View ?? (Moment.Corrected ? View.Corrected : null) });

    /// <summary>An answer without which there is no page. After a refusal it is empty, and the page is not drawn.</summary>
    public async Task<Report> Need(Query query, int status = StatusCodes.Status404NotFound)
    {
        if (IsRefused())
            return new();
        var reply = await Ask(query);
        if (reply.Outcome.Refused(out var refusal, out var report))
            Refuse(refusal, reply.Denied ? StatusCodes.Status403Forbidden : status);
        return report ?? new();
    }

    /// <summary>An answer for one part of a page. It is empty for someone who may not ask, and a refusal becomes a warning.</summary>
    public async Task<Report> Want(Query query)
    {
        if (IsRefused() || !May(query.GetType()) || Point.Whole("position") == 0)
            return new();
        if ((await Ask(query)).Outcome.Refused(out var refusal, out var report))
            Warnings.AddRange(refusal.Problems.Select(problem => problem.ToString()));
        return report ?? new();
    }

    public void Require<TRequest>()
    {
        if (person?.Bar(typeof(TRequest)) is { } bar)
            Refuse(new([bar]), StatusCodes.Status403Forbidden);
    }

    public void Refuse(Refusal refusal, int status)
    {
        if (Refusal is null)
            (Refusal, http.Response.StatusCode) = (refusal, Receipt is null ? status : StatusCodes.Status200OK);
    }

    public void NotFound() =>
        Refuse(new("There is no such page", "Check the address, or start from the overview"), StatusCodes.Status404NotFound);

    /// <summary>Also if a page has just read a parameter that it cannot use.</summary>
    private bool IsRefused()
    {
        if (Query.Problems.Count > 0)
            Refuse(new(Query.Problems), StatusCodes.Status400BadRequest);
        return Refusal is not null;
    }
}
