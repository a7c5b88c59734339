using System.Globalization;
using System.Text.RegularExpressions;

namespace EventLedger.Web.Pages;

/// <summary>A piece of a sentence: plain, a link, or the name of a form's field.</summary>
public sealed record Phrase(string Text, string? Link = null, bool IsField = false);

/// <summary>Answers are worded for the command line. Here a command becomes a link to its page, and an option a field's name.</summary>
public static partial class Wording
{
    [GeneratedRegex(
        @"(?<!\w)'(?<command>[a-z][^']{2,200})'(?!\w)|^ +eventledger (?<command>.+)|(?<![\w-])--(?<option>[a-z]+(-[a-z]+)?)|\b[Ee]vent (?<event>[0-9]{1,15})\b",
        RegexOptions.ExplicitCapture,
        matchTimeoutMilliseconds: 1000
    )]
    private static partial Regex Mention { get; }

    public static IEnumerable<Phrase> Of(string text, Links links)
    {
        var at = 0;
        foreach (Match match in Mention.Matches(text))
        {
            yield return new(text[at..match.Index]);
            at = match.Index + match.Length;
            yield return match.Groups["option"] is { Success: true } option ? new(Figures.Label(option.Value), IsField: true)
            : match.Groups["event"] is { Success: true } position
                ? new(match.Value, links.Event(long.Parse(position.Value, CultureInfo.InvariantCulture)))
            : PageFor(match.Groups["command"].Value.Split(' '), links) ?? new(match.Value);
        }
        yield return new(text[at..]);
    }

    private static Phrase? PageFor(string[] command, Links links) =>
        command switch
        {
            ["close", var index, "--through", var day, "--accept-doubts"] => new(
                $"Close {index} through {day}, accepting doubts",
                Links.Address("/close", ("indices", index), ("through", day))
            ),
            ["retract", var index, "--from", var day] => new(
                $"Retract {index} from {day}",
                Links.Address("/retract", ("index", index), ("from", day))
            ),
            ["withdraw", var kind, var subject, .. var dated] => new(
                $"Withdraw the {kind} of {subject}",
                Links.Address("/withdraw", ("kind", kind), ("subject", subject), ("on", dated.LastOrDefault()))
            ),
            ["close", ..] => new("Close the day", "/close"),
            ["import", ..] => new("Upload files", "/upload"),
            ["restate", "--from", var day, ..] => new($"Restate from {day}", Links.Address("/restate", ("from", day))),
            ["restate", var index, "--from", var day, ..] => new(
                $"Restate {index} from {day}",
                Links.Address("/restate", ("indices", index), ("from", day))
            ),
            ["restate"] or ["diff"] => new("Corrections", links.To("/corrections")),
            ["action"] => new("Enter an action", "/actions/new"),
            ["action", "amend", var id] => new($"Amend {id}", links.Action(id)),
            ["action", "list" or "decide", ..] => new("Actions", links.To("/actions")),
            ["action", "reassess"] => new("Reassess", "/reassess"),
            ["action", "removal" or "resumption"] => new(Figures.Label(command[1]), $"/actions/new/{command[1]}"),
            ["enter", var kind, ..] when Words.Parse<FactKind>(kind) is { } fact => new($"Enter {kind}", $"/enter/{fact.Word()}"),
            ["review", "approve", var family] => new($"Approve the {family} review", links.Review(family) + "#approve"),
            ["review", "propose", var family] => new($"the {family} review", links.Review(family)),
            ["review", ..] => new("Reviews", links.To("/reviews")),
            ["levels" or "dividends", var index] => new($"{index} {command[0]}", links.Index(index, "/" + command[0])),
            ["indices"] => new("Overview", links.To("/")),
            ["log", "--type", var type] => new("Log", links.To("/log", ("type", type))),
            ["log"] => new("Log", links.To("/log")),
            ["approve" or "reject", var change] => new(
                $"{Figures.Label(command[0])} change {change}",
                $"/approvals/{Uri.EscapeDataString(change)}"
            ),
            ["pending"] => new("Approvals", links.To("/approvals")),
            ["proposal", "show" or "confirm" or "reject", var id] => new(
                $"{Figures.Label(command[1])} {id}",
                $"/proposals/{Uri.EscapeDataString(id)}"
            ),
            ["proposal", ..] => new("Messages", links.To("/proposals")),
            ["complaint", ..] => new("Complaints", links.To("/complaints")),
            ["checks", "list"] => new("Doubts", links.To("/doubts")),
            ["checkpoint"] or ["key", "show"] => new("Checkpoints", "/checkpoints"),
            ["verify", ..] => new("Verify", "/verify"),
            _ => null,
        };
}
