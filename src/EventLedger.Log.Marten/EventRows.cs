using System.Buffers;
using System.Globalization;
using NodaTime.Text;
using Npgsql;

namespace EventLedger.Log.Marten;

/// <summary>One ledger's rows in Marten's table, read in plain SQL. The look-up columns are in Marten's headers.</summary>
internal static class EventRows
{
    public const string HeadAt = $"SELECT {HeadColumns} FROM eventledger.mt_events WHERE stream_id = $1 AND version = $2";
    public const string Heads = $"SELECT {HeadColumns} {Range} ORDER BY version";
    public const string Whole = $"SELECT {WholeColumns} {Range} ORDER BY version";
    public const string WholeOfType = $"SELECT {WholeColumns} {Range} AND headers->>'type' = $4 ORDER BY version";
    public const string Outlines =
        $"SELECT {OutlineColumns}, CASE WHEN headers->>'type' <> ALL($4) THEN bdata END {Range} ORDER BY version";

    public const string NoTick = $"headers->>'type' <> '{Ticks.Type}'";
    public const string OutlinesButTicks =
        $"SELECT {OutlineColumns}, CASE WHEN headers->>'type' <> ALL($4) THEN bdata END {Range} AND {NoTick} ORDER BY version LIMIT $5";
    public const string OutlinesAt =
        $"SELECT {OutlineColumns}, NULL::bytea FROM eventledger.mt_events WHERE stream_id = $1 AND version = ANY($2)";

    private const string Range = "FROM eventledger.mt_events WHERE stream_id = $1 AND version > $2 AND version <= $3";
    private const string HeadColumns = "version, headers->>'hash', headers->>'recordedAt'";
    private const string OutlineColumns = "version, headers->>'type', headers->>'version', headers->>'subject', headers->>'day'";
    private const string WholeColumns = $"{OutlineColumns}, bdata, headers->>'recordedAt', headers->>'hash'";

    private static readonly SearchValues<char> HexDigits = SearchValues.Create("0123456789abcdef");

    /// <summary>The last row, if the condition holds.</summary>
    public static string Last(string condition = "true") =>
        $"SELECT {HeadColumns} FROM eventledger.mt_events WHERE stream_id = $1 AND {condition} ORDER BY version DESC LIMIT 1";

    public static LogHead Head(NpgsqlDataReader row) =>
        Checked(row, static row => new LogHead(row.GetInt64(0), Hash(row, 1), Time(row, 2)));

    public static EventOutline Outline(NpgsqlDataReader row) =>
        Checked(row, static row => new EventOutline(
            row.GetInt64(0),
            row.GetString(1),
            int.Parse(row.GetString(2), CultureInfo.InvariantCulture),
            row.IsDBNull(3) ? null : row.GetString(3),
            row.IsDBNull(4) ? null : LocalDatePattern.Iso.Parse(row.GetString(4)).Value,
            row.IsDBNull(5) ? null : row.GetFieldValue<byte[]>(5)
        ));

    public static StoredEvent Stored(NpgsqlDataReader row) => Checked(row, static row =>
        {
            var (position, type, version, subject, day, bytes) = Outline(row);
            return new StoredEvent(position, type, version, subject, day, Time(row, 6), Hash(row, 7), bytes ?? []);
        });

    private static Instant Time(NpgsqlDataReader row, int column) =>
        Instant.FromUnixTimeTicks(long.Parse(row.GetString(column), CultureInfo.InvariantCulture));

    private static string Hash(NpgsqlDataReader row, int column) =>
        row.GetString(column) is { Length: 64 } hash && !hash.AsSpan().ContainsAnyExcept(HexDigits)
            ? hash
            : throw new FormatException("Its hash is not one.");

    /// <summary>A header that was edited out of shape is a fault of that event.</summary>
    private static T Checked<T>(NpgsqlDataReader row, Func<NpgsqlDataReader, T> map)
    {
        try
        {
            return map(row);
        }
        catch (Exception fault) when (fault is FormatException or InvalidCastException or OverflowException or ArgumentException)
        {
            throw UnreadableEventException.Damaged(row.GetInt64(0), fault);
        }
    }
}
