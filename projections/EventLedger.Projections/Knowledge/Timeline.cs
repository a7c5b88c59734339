namespace EventLedger.Projections;

/// <summary>A fact, and the position of the event that stated it.</summary>
public sealed record Stated<T>(T Fact, long Position);

/// <summary>A fact that held from one position until the event at another changed or withdrew it.</summary>
/// <param name="Ruling">For an action that was late, the judgement that then held.</param>
public sealed record SupersededFact(IFact Fact, long Position, long Until, LateActionRuled? Ruling)
{
    internal bool CaughtUp(string family, LocalDate closed) =>
        Ruling?.CatchUps.Any(catchUp => catchUp.Family == family && catchUp.Date <= closed) == true;
}

/// <summary>Values by date, each holding until the next.</summary>
public sealed class Timeline<T>
    where T : class
{
    private readonly List<LocalDate> dates = [];
    private readonly List<T> values = [];

    public IReadOnlyList<LocalDate> Dates => dates;
    public IReadOnlyList<T> Values => values;

    /// <summary>The place of the latest entry on or before the day, or -1.</summary>
    public int IndexAt(LocalDate day) => dates.BinarySearch(day) is var at && at >= 0 ? at : ~at - 1;

    public T? At(LocalDate day) => IndexAt(day) is >= 0 and var at ? values[at] : null;

    public T? Exactly(LocalDate day) => dates.BinarySearch(day) is >= 0 and var at ? values[at] : null;

    public IReadOnlyList<T> Between(LocalDate after, LocalDate through)
    {
        var (first, last) = (IndexAt(after) + 1, IndexAt(through));
        return last < first ? [] : values.GetRange(first, last - first + 1);
    }

    /// <summary>Null removes the entry.</summary>
    internal void Set(LocalDate day, T? value)
    {
        var at = dates.Count > 0 && dates[^1] < day ? ~dates.Count : dates.BinarySearch(day);
        if (at >= 0)
        {
            dates.RemoveAt(at);
            values.RemoveAt(at);
        }
        if (value is null)
            return;
        dates.Insert(at >= 0 ? at : ~at, day);
        values.Insert(at >= 0 ? at : ~at, value);
    }
}

internal static class Timelines
{
    public static TValue Ensure<TKey, TValue>(this Dictionary<TKey, TValue> all, TKey key)
        where TKey : notnull
        where TValue : new() => all.TryGetValue(key, out var value) ? value : all[key] = new();
}
