using System.Text.RegularExpressions;

namespace EventLedger.Web;

/// <summary>Refusals as problem details (RFC 9457), with each fault and its field under <c>problems</c>.</summary>
internal static partial class Problems
{
    private const int LongestValue = 200;

    public static IResult Of(int status, params IReadOnlyList<Problem> problems) =>
        Answer(
            status,
            problems.Count == 1
                ? InApiWords(problems[0]).ToString()
                : $"There are {problems.Count.Plain()} problems. The first: {InApiWords(problems[0])}",
            Listed(problems)
        );

    /// <summary>For a remedy that is a command line, whose options must stay as they are.</summary>
    public static IResult AsWritten(int status, Problem problem) => Answer(status, problem.ToString(), Members([problem]));

    public static IEnumerable<object> Listed(IEnumerable<Problem> problems) =>
        Members(problems.Take(RequestLimits.ProblemsListed).Select(InApiWords));

    private static IResult Answer(int status, string detail, IEnumerable<object> listed) =>
        Results.Problem(detail, statusCode: status, extensions: new Dictionary<string, object?> { ["problems"] = listed });

    private static IEnumerable<object> Members(IEnumerable<Problem> problems) =>
        problems.Select(problem => new
        {
            problem.Field,
            Value = Cut(problem.Value),
            problem.Origin?.File,
            Line = problem.Origin?.Line is > 0 and var line ? line : (int?)null,
            problem.Fault,
            problem.Remedy,
        });

    /// <summary>The command line's <c>--known-at</c> is <c>known_at</c> here.</summary>
    private static Problem InApiWords(Problem problem) =>
        problem with
        {
            Field = problem.Field is ApiRoute.KeyHeader or "idempotency-key"
                ? ApiRoute.KeyHeader
                : Cut(problem.Field)?.Replace('-', '_'),
            Remedy = Option().Replace(problem.Remedy, option => $"'{option.Groups["name"].Value.Replace('-', '_')}'"),
        };

    private static string? Cut(string? text) => text is { Length: > LongestValue } ? text[..LongestValue] + "…" : text;

    [GeneratedRegex("(?<=^| )--(?<name>[a-z][a-z-]*)", RegexOptions.None, matchTimeoutMilliseconds: 1000)]
    private static partial Regex Option();
}
