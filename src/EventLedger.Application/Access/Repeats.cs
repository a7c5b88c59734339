using System.Security.Cryptography;
using System.Text;

namespace EventLedger.Application;

/// <summary>
/// Applies a command with an idempotency key at most once. The note that it was applied commits with its events, and is looked
/// for in the same log that the command decides on, so this holds between nodes and through any crash.
/// </summary>
public static class Repeats
{
    public const int LongestKey = 200;

    private const int MostSentences = 100;

    /// <summary>The answer to an earlier command with the caller's key. Null if none recorded anything.</summary>
    internal static Outcome<Report>? Earlier(Ledger ledger)
    {
        var (log, caller) = (ledger.Log, ledger.Connection.Caller);
        if (IdOf(caller) is not { } id)
            return null;
        for (var position = 1L; position <= log.Committed; position = log.EndOfTicks(position) + 1)
        {
            if (
                log.Heading(position) is not { Subject: { } subject } heading
                || subject != id
                || heading.Type != typeof(RequestAnswered)
            )
                continue;
            var answer = (RequestAnswered)log.Read(position);
            return answer.Request == (caller.Content ?? "")
                ? Again(answer, log.Envelope(position))
                : new Problem(
                    $"You sent another request with this key, which was recorded up to position {position.Plain()}",
                    "Use a new key for each command",
                    "idempotency-key",
                    caller.Key
                );
        }
        return null;
    }

    /// <summary>A command that stages nothing leaves no note either: to run it again cannot apply it twice.</summary>
    internal static void Note(Ledger ledger, Report report)
    {
        var caller = ledger.Connection.Caller;
        if (ledger.Staged == 0 || IdOf(caller) is not { } id)
            return;
        ledger.Stage(
            new RequestAnswered(
                id,
                caller.Content ?? "",
                [.. report.Summary.Take(MostSentences)],
                [.. report.Fields.Select(Kept)],
                [.. report.Problems.Take(MostSentences).Select(problem => new AnsweredProblem(problem.Fault, problem.Remedy))]
            )
        );
    }

    /// <summary>Each person has keys of their own, so that nobody can block or read another's command by guessing one.</summary>
    private static string? IdOf(Caller caller) =>
        caller.Key is null
            ? null
            : Convert.ToHexStringLower(
                SHA256.HashData(Encoding.UTF8.GetBytes($"{caller.Actor.ToLowerInvariant()}\n{caller.Key}"))
            );

    private static AnsweredField Kept(Field field) =>
        field.Value switch
        {
            long whole => new(field.Column.Name, Whole: whole),
            int whole => new(field.Column.Name, Whole: whole),
            decimal number => new(field.Column.Name, number.Plain()),
            LocalDate date => new(field.Column.Name, date.Iso()),
            Instant time => new(field.Column.Name, time.Iso()),
            var other => new(field.Column.Name, other?.ToString()),
        };

    private static Report Again(RequestAnswered answer, Envelope envelope) =>
        new()
        {
            Summary = answer.Summary,
            Fields =
            [
                new("events", envelope.Position - envelope.CommandStart + 1),
                new("position", envelope.Position),
                .. answer.Fields.Select(field => new Field(field.Name, (object?)field.Whole ?? field.Text)),
                new("repeated", true),
            ],
            Warnings =
            [
                $"This was recorded at {envelope.RecordedAt.Iso()}, and nothing is recorded now. The first answer's tables were not kept.",
            ],
            Problems = [.. answer.Problems.Select(problem => new Problem(problem.Fault, problem.Remedy))],
            Verdict = answer.Problems.Count == 0 ? Verdict.Done : Verdict.StoppedShort,
        };
}
