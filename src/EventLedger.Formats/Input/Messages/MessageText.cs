using System.Security.Cryptography;
using System.Text;

namespace EventLedger.Formats.Input;

/// <summary>Reads one value of a message. <paramref name="Field"/> and <paramref name="Line"/> say where, if it is refused.</summary>
internal readonly record struct MessageText(string Field, string Text, int Line)
{
    public const string AskAgain = "Ask the sender for a sound message, or enter the action by hand";

    public static UnreadableException Lacks(string what, int line) => new($"The message has no {what}", AskAgain, line);

    public static string Digest(string sender, IEnumerable<string> content) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', content.Prepend(sender)))));

    /// <summary>Branches of one institution are one sender.</summary>
    public static string SenderOf(string bic) => bic[..Math.Min(8, bic.Length)];

    public static void CheckLength(int characters, int line)
    {
        if (characters > Limits.MessageLength)
            throw new UnreadableException(
                $"The message is longer than {Limits.MessageLength.Plain()} characters",
                AskAgain,
                line
            );
    }

    public MessageText Part(string text) => this with { Text = text };

    public UnreadableException Refused(string fault, string remedy = AskAgain) =>
        new(new Problem(fault, remedy, Field, Text), Line);

    public string Id() => Checks.Label(Field, Text) is { } problem ? throw Refused(problem.Fault) : Text;

    public string Name() => string.Concat(Text.Take(Checks.LongestText).Select(c => char.IsControl(c) ? ' ' : c));

    public string EventCode() =>
        Text.Length == 4 && Text.All(char.IsAsciiLetterOrDigit)
            ? Text.ToUpperInvariant()
            : throw Refused("It is not a type of event");

    public Currency Currency() => Domain.Currency.Parse(Text) ?? throw Refused("It is not a currency");

    public decimal Number(char mark) =>
        NumberText.Read(Text, mark, grouped: false, 0, out var value) == NumberFault.None
        && value is >= 0 and <= Checks.LargestAmount
            ? value
            : throw Refused(
                $"It is not a number from 0 to {Checks.LargestAmount.Plain()} with a decimal {(mark == ',' ? "comma" : "point")}"
            );

    public ShareRatio Ratio(MessageText held, char mark) =>
        (Number(mark), held.Number(mark)) is (> 0 and var given, > 0 and var per)
            ? new(given, per)
            : throw Refused("A ratio cannot hold a zero");

    /// <summary>The day at the start of 20240328, 20240328101500, 2024-03-28 or 2024-03-28T10:15:00+01:00.</summary>
    public LocalDate Date() =>
        DateText.Iso(
            Text is [_, _, _, _, '-', _, _, _, _, _, ..] ? Text[..10]
            : Text.Length < 8 ? ""
            : $"{Text[..4]}-{Text[4..6]}-{Text[6..8]}"
        )
            is { } day
        && day.IsPlausible()
            ? day
            : throw Refused("It is not a date");
}
