using JasperFx;
using JasperFx.Events;
using Marten;
using Marten.Services;
using Npgsql;

namespace EventLedger.Log.Marten;

/// <summary>
/// Appends through Marten. A ledger is one stream, and a position is the stream's version: Marten's sequence numbers have
/// gaps after a rollback.
/// </summary>
internal sealed class MartenStream(NpgsqlDataSource source)
{
    private readonly DocumentStore store = DocumentStore.For(options =>
    {
        options.Connection(source);
        options.DatabaseSchemaName = Schema.Name;
        options.AutoCreateSchemaObjects = AutoCreate.None;
        options.Events.StreamIdentity = StreamIdentity.AsString;
        options.Events.MetadataConfig.HeadersEnabled = true;
        options.Events.UseBinarySerializer<LedgerLine>(new PassThrough());
        // A statement cannot be tried again inside a transaction that has failed.
        options.ConfigurePolly(_ => { });
    });

    public string CreationScript() => store.Storage.ToDatabaseScript();

    /// <summary>The caller holds the ledger's lock, has checked the head, and commits.</summary>
    public void Append(NpgsqlTransaction transaction, string ledger, IReadOnlyList<StoredEvent> events)
    {
        using var session = store.LightweightSession(SessionOptions.ForTransaction(transaction));
        object[] lines = [.. events.Select(Wrap)];
        if (events[0].Position == 1)
            session.Events.StartStream(ledger, lines);
        else
            session.Events.Append(ledger, expectedVersion: events[^1].Position, lines);
        try
        {
            // Marten has no synchronous save.
            session.SaveChangesAsync().GetAwaiter().GetResult();
        }
        catch (Exception fault)
            when (fault is ConcurrencyException or global::Marten.Exceptions.ExistingStreamIdCollisionException)
        {
            throw new StoreException(
                $"Ledger {ledger} once held more events than it does now. Nothing was written. Restore it from an export.",
                fault
            );
        }
    }

    private static Event<LedgerLine> Wrap(StoredEvent stored)
    {
        var line = new Event<LedgerLine>(new(stored.Bytes));
        line.SetHeader("type", stored.Type);
        line.SetHeader("version", stored.Version);
        line.SetHeader("recordedAt", stored.RecordedAt.ToUnixTimeTicks());
        line.SetHeader("hash", stored.Hash);
        if (stored.Subject is { } subject)
            line.SetHeader("subject", subject);
        if (stored.Day is { } day)
            line.SetHeader("day", day.Iso());
        return line;
    }

    /// <summary>Keeps the bytes as they are, where jsonb would reorder the members.</summary>
    private sealed class PassThrough : IEventBinarySerializer
    {
        public byte[] Serialize(Type type, object data) => ((LedgerLine)data).Bytes;

        public object Deserialize(Type type, byte[] data) => new LedgerLine(data);
    }
}

/// <summary>The one type of event that Marten sees.</summary>
public sealed record LedgerLine(byte[] Bytes);
