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
    private readonly List<int> numbers = [];
    private readonly List<T> values = [];

    public IReadOnlyList<LocalDate> Dates => dates;
    public IReadOnlyList<T> Values => values;

    /// <summary>The place of the latest entry on or before the day, or -1.</summary>
    public int IndexAt(LocalDate day) => Search(day) is var at && at >= 0 ? at : ~at - 1;

    public T? At(LocalDate day) => IndexAt(day) is >= 0 and var at ? values[at] : null;

    /// <summary>The date of the first entry after the day, if there is one.</summary>
    public LocalDate? NextAfter(LocalDate day) => IndexAt(day) + 1 is var next && next < dates.Count ? dates[next] : null;

    public T? Exactly(LocalDate day) => Search(day) is >= 0 and var at ? values[at] : null;

    public IReadOnlyList<T> Between(LocalDate after, LocalDate through)
    {
        var (first, last) = (IndexAt(after) + 1, IndexAt(through));
        return last < first ? [] : values.GetRange(first, last - first + 1);
    }

    /// <summary>Null removes the entry.</summary>
    internal void Set(LocalDate day, T? value)
    {
        var at = Search(day);
        if (at >= 0)
        {
            dates.RemoveAt(at);
            numbers.RemoveAt(at);
            values.RemoveAt(at);
        }
        if (value is null)
            return;
        dates.Insert(at >= 0 ? at : ~at, day);
        numbers.Insert(at >= 0 ? at : ~at, day.Number());
        values.Insert(at >= 0 ? at : ~at, value);
    }

    private int Search(LocalDate day) =>
        numbers.Count == 0 || numbers[^1] < day.Number() ? ~numbers.Count : numbers.BinarySearch(day.Number());
}

internal static class Timelines
{
    public static TValue Ensure<TKey, TValue>(this Dictionary<TKey, TValue> all, TKey key)
        where TKey : notnull
        where TValue : new() => all.TryGetValue(key, out var value) ? value : all[key] = new();
}
