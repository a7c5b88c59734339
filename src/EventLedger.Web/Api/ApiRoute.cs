using Microsoft.AspNetCore.Routing.Patterns;

namespace EventLedger.Web;

/// <summary>The file that a route sends in place of a report.</summary>
internal sealed record Download(string ContentType, Func<Report, string> Name);

/// <summary>A method and a path that stand for one type of request. A part in braces is the request's member of that name.</summary>
internal sealed record ApiRoute(string Method, string Path, Type Request, string Summary)
{
    public const string KeyHeader = "Idempotency-Key";

    /// <summary>In a path, stands for the request's index, indices or family.</summary>
    private const string Code = "code";

    private static readonly string[] MeaningsOfCode = ["index", "indices", "family"];

    public string Tag { get; init; } = "";

    public Download? Download { get; init; }

    /// <summary>Members that the route settles itself.</summary>
    public IReadOnlyDictionary<string, object?> Fixed { get; init; } = new Dictionary<string, object?>();

    public bool IsCommand => Request.IsAssignableTo(typeof(LedgerCommand));

    public bool TakesFiles => Members.Any(member => member.IsFile);

    public IReadOnlyList<Member> Members => [.. Shape.Members.Where(member => !Fixed.ContainsKey(member.Name))];

    /// <summary>The parts in braces, each with the member that it gives.</summary>
    public IEnumerable<(string Name, Member Member)> PathMembers =>
        Parts.Select(name =>
            (
                name,
                name == Code
                    ? MeaningsOfCode.SelectMany(meaning => Members.Where(member => member.Name == meaning)).First()
                    : Members.Single(member => member.Name == name)
            )
        );

    /// <summary>Those that choose the answer's form. A command has one form, so that nothing can be refused once it is recorded.</summary>
    public IReadOnlyList<Member> Options =>
        IsCommand || Download is not null ? [] : [.. Presentation.Forms, .. IsPaged ? Presentation.Paging : []];

    private RequestShape Shape { get; } = new(Request);

    private string[] Parts { get; } = [.. RoutePatternFactory.Parse(Path).Parameters.Select(parameter => parameter.Name)];

    private bool IsPaged =>
        HttpMethods.IsGet(Method) && Request.IsAssignableTo(typeof(Query)) && Members.All(member => member.Name != "limit");

    public ApiRoute With(string member, object? value) =>
        this with
        {
            Fixed = new Dictionary<string, object?>(Fixed) { [member] = value },
        };

    /// <summary>For a query whose official and corrected answers cannot differ.</summary>
    public ApiRoute WithoutViews() => With("view", value: null);

    public ApiRoute Sends(string contentType, Func<Report, string> name) => this with { Download = new(contentType, name) };

    public async Task<IResult> Answer(HttpContext http, Doorkeeper doorkeeper, Gateway gateway)
    {
        // Before the body is read, so that someone without the role cannot fill the disk with uploads.
        if ((await doorkeeper.Identify(http.User, http.RequestAborted))?.Bar(Request) is { } bar)
            return Problems.Of(StatusCodes.Status403Forbidden, bar);
        var inputs = await Inputs.Of(http, TakesFiles);
        foreach (var (name, member) in PathMembers)
            inputs.Rename(name, member.Name);
        if (
            inputs.Read([.. Members, .. Options]).Refused(out var refusal, out var values)
            || Presentation.Of(http.Request, values, IsPaged).Refused(out refusal, out var presentation)
            || Sender(http, inputs).Refused(out refusal, out var once)
        )
            return Problems.Of(StatusCodes.Status400BadRequest, refusal.Problems);
        foreach (var (name, value) in Fixed.Where(one => one.Value is not null))
            values[name] = value!;

        var output = Download is null ? null : Spool(http);
        var request = (ILedgerRequest)Shape.Create(values, output);
        var reply = await gateway.Send(http.User, request, once, http.RequestAborted);
        if (reply.Outcome.Refused(out refusal, out var report))
            return Problems.Of(reply.Denied ? StatusCodes.Status403Forbidden : StatusOf(refusal), refusal.Problems);
        if (reply.Position is { } position)
            http.Response.Headers["Ledger-Position"] = position.Plain();
        if (output is null)
            return (IsCommand ? presentation with { Format = AnswerFormat.Json } : presentation).Show(
                http,
                report,
                reply.Position
            );
        if (report.Fields.FirstOrDefault(field => field.Column.Name == "root")?.Value is string root)
            http.Response.Headers["Ledger-Root"] = root;
        output.Position = 0;
        return Results.File(output, Download!.ContentType, Download.Name(report));
    }

    /// <summary>A file is made whole before it is sent: a failure is then no short download, and a slow reader holds up nobody.</summary>
    private static FileStream Spool(HttpContext http)
    {
        var file = new FileStream(
            System.IO.Path.GetTempFileName(),
            FileMode.Open,
            FileAccess.ReadWrite,
            FileShare.None,
            1 << 16,
            FileOptions.DeleteOnClose
        );
        http.Response.RegisterForDisposeAsync(file);
        return file;
    }

    private Outcome<Sending> Sender(HttpContext http, Inputs inputs) =>
        http.Request.Headers[KeyHeader] switch
        {
            _ when !IsCommand => new Sending(),
            [] => new Sending(),
            [{ Length: > 0 and <= Repeats.LongestKey } key] when key.All(c => c is > ' ' and <= '~') => new Sending
            {
                Key = key,
                Content = inputs.Fingerprint($"{Method} {Path}", Members),
            },
            _ => new Problem(
                "It is blank, too long, not plain ASCII or given twice",
                $"Give one of at most {Repeats.LongestKey.Plain()} characters, such as a UUID",
                KeyHeader
            ),
        };

    /// <summary>A reader whose path names something that the ledger does not have gets 404.</summary>
    private int StatusOf(Refusal refusal) =>
        HttpMethods.IsGet(Method)
        && refusal.Problems is [{ Field: { } field }]
        && PathMembers.Any(part => part.Member.Name == field || (part.Name == Code && field == "index"))
            ? StatusCodes.Status404NotFound
            : StatusCodes.Status422UnprocessableEntity;
}
