namespace EventLedger.Domain;

/// <summary>
/// Finds things by name, where names keep coming in much the same order, as each day's instruments do. It tries what followed
/// last time before it looks anything up.
/// </summary>
public sealed class NameLookup<T>
    where T : class
{
    private readonly Dictionary<string, Entry> entries = new(StringComparer.Ordinal);
    private Entry? last;

    public int Count => entries.Count;

    public T? Find(ReadOnlySpan<char> name)
    {
        if (last?.Next is not { } found || !name.SequenceEqual(found.Name))
        {
            if (!entries.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out found))
                return null;
            last?.Next = found;
        }
        return (last = found).Value;
    }

    public T Add(string name, T value) => (last = entries[name] = new(name, value)).Value;

    private sealed class Entry(string name, T value)
    {
        public string Name => name;

        public T Value => value;

        public Entry? Next { get; set; }
    }
}
