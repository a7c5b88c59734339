using System.Text.Json;

namespace EventLedger.Application;

/// <summary>The tables under inputs/ and records/. They are made from the events' bytes, so a new type of event gets one too.</summary>
internal sealed class EventSheets
{
    private const string Recorded = "-recorded";

    private readonly EventLog log;
    private readonly Dictionary<long, SheetRow> envelopes;
    private readonly ILookup<long, SheetRow> data;

    public EventSheets(Pack pack)
    {
        log = pack.Ledger.Log;
        Envelopes = [.. pack.Positions.Select(log.Envelope)];
        var events = new PackSheet(
            "records/events.csv",
            ["position", "type", "recordedAt", "actor", "approver", "source", "reason", "command"],
            Envelopes.Select(
                object?[] (one) =>
                    [
                        one.Position,
                        one.Type,
                        one.RecordedAt.ToDateTimeUtc().ToString("O", provider: null),
                        one.Actor,
                        one.Approver,
                        one.Source,
                        one.Reason,
                        one.Command,
                    ]
            )
        );
        var byType = pack.Positions.ToLookup(log.TypeName);
        var others = byType
            .Where(type => type.Key is not ("closes-recorded" or "levels-published" or Ticks.Type))
            .Select(Sheet)
            .ToList();
        Closes = new(
            "inputs/closes.csv",
            ["position", "date", "instrument", "close", "volume"],
            byType["closes-recorded"].SelectMany(CloseRows)
        );
        All = [events, .. byType.Contains("closes-recorded") ? [Closes] : Array.Empty<PackSheet>(), .. others];
        envelopes = events.Rows.ToDictionary(row => (long)row.Cells[0]!);
        data = others.SelectMany(sheet => sheet.Rows).ToLookup(row => (long)row.Cells[0]!);
    }

    public IReadOnlyList<Envelope> Envelopes { get; }

    public IReadOnlyList<PackSheet> All { get; }

    public PackSheet Closes { get; }

    public bool Has(long position) => envelopes.ContainsKey(position);

    public SheetRow Envelope(long position) => envelopes[position];

    /// <summary>The first row of an event's data.</summary>
    public SheetRow Data(long position) => data[position].First();

    private static List<Dictionary<string, object?>> Flatten(JsonElement item, Dictionary<string, object?> around)
    {
        var (cells, inner) = (new Dictionary<string, object?>(around), new List<JsonElement>());
        foreach (var member in item.EnumerateObject())
        {
            if (member.Value.ValueKind == JsonValueKind.Object)
                inner.Add(member.Value);
            else if (
                member.Value.ValueKind == JsonValueKind.Array
                && member.Value.EnumerateArray().FirstOrDefault().ValueKind == JsonValueKind.Object
            )
                inner.AddRange(member.Value.EnumerateArray());
            else if (member.Name != "content")
                cells[member.Name] = Cell(member.Value);
        }
        return inner.Count == 0 ? [cells] : [.. inner.SelectMany(one => Flatten(one, cells))];
    }

    private static object? Cell(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Array => string.Join(' ', value.EnumerateArray().Select(item => ReportWriter.Plain(Cell(item)))),
            JsonValueKind.Number => value.GetDecimal(),
            JsonValueKind.True or JsonValueKind.False => value.GetBoolean(),
            _ => value.GetString(),
        };

    private IEnumerable<object?[]> CloseRows(long position)
    {
        var day = (ClosesRecorded)log.Read(position);
        return day.Instruments.Select(
            object?[] (instrument, at) => [position, day.Date, instrument, day.Closes[at], day.Volumes?[at]]
        );
    }

    private PackSheet Sheet(IGrouping<string, long> type)
    {
        var rows = type.SelectMany(position =>
            {
                using var line = JsonDocument.Parse(log.Stored(position).Bytes);
                return Flatten(line.RootElement.GetProperty("data"), new() { ["position"] = position });
            })
            .ToList();
        var columns = rows.SelectMany(row => row.Keys).Distinct().ToList();
        return new(
            type.Key.EndsWith(Recorded, StringComparison.Ordinal)
                ? $"inputs/{type.Key[..^Recorded.Length]}.csv"
                : $"records/{type.Key}.csv",
            columns,
            rows.Select(row => columns.Select(column => row.GetValueOrDefault(column)).ToArray())
        );
    }
}
