using System.Globalization;
using NodaTime.Text;

namespace EventLedger.Application;

/// <summary>A position at which the ledger once stood.</summary>
/// <param name="Note">Says so if it is not the one that was asked for.</param>
public sealed record KnowledgePoint(long Position, string? Note = null)
{
    public static Outcome<KnowledgePoint> Find(IEventStore store, string text, string field)
    {
        var head = store.Head().Position;
        if (long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var position))
        {
            if (position < 1 || position > head)
                return new Problem("The log has no such position", $"Give one from 1 to {head.Plain()}", field, text);
            var end = EndOfCommand(store, position, head);
            return new KnowledgePoint(
                end,
                end == position
                    ? null
                    : $"Position {text} was recorded together with the events up to {end.Plain()}, so those count as known too."
            );
        }
        if (Time(text) is not { } time)
            return new Problem(
                "It is neither a position nor a time",
                "Give a position such as 120, a time with its offset such as 2024-03-15T18:00:00Z, or a date for the end of that day in UTC",
                field,
                text
            );
        return store.PositionAt(time) is > 0 and var then
            ? new KnowledgePoint(then)
            : new Problem(
                "Nothing had been recorded by then",
                "This is the time of recording, not the day of a close; 'log' shows those times",
                field,
                text
            );
    }

    private static Instant? Time(string text)
    {
        if (LocalDatePattern.Iso.Parse(text) is { Success: true, Value: var day } && day.IsPlausible())
            return day.PlusDays(1).AtMidnight().InUtc().ToInstant() - Duration.FromTicks(1);
        IPattern<OffsetDateTime>[] patterns =
        [
            OffsetDateTimePattern.ExtendedIso,
            OffsetDateTimePattern.CreateWithInvariantCulture("uuuu'-'MM'-'dd'T'HH':'mmo<G>"),
        ];
        return patterns
            .Select(pattern => pattern.Parse(text.Replace(' ', 'T')))
            .FirstOrDefault(result => result.Success && result.Value.Date.IsPlausible())
            ?.Value.ToInstant();
    }

    /// <summary>A command commits whole, so the ledger never stood in the middle of one.</summary>
    private static long EndOfCommand(IEventStore store, long position, long head)
    {
        Envelope At(long at) => Envelope.Of(store.Read(at - 1, at).Single());
        var asked = At(position);
        var (low, high) = (position, asked.Sealed ? position : head);
        while (low < high)
        {
            var middle = (low + high + 1) / 2;
            (low, high) = At(middle).CommandStart == asked.CommandStart ? (middle, high) : (low, middle - 1);
        }
        return low;
    }
}
