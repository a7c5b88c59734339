using EventLedger.Log;
using EventLedger.Log.Sqlite;

namespace EventLedger.Tests.Evidence;

internal static class Forgery
{
    /// <summary>A copy of a ledger as its owner could make one: with other data, and with every hash made afresh.</summary>
    /// <param name="through">Where it is cut short.</param>
    /// <param name="reason">Gives each position another reason.</param>
    public static Desk Rewrite(
        Desk original,
        Func<ILedgerEvent, ILedgerEvent> change,
        long? through = null,
        Func<long, string>? reason = null
    )
    {
        var copy = new Desk();
        using var from = new SqliteEventStore(original.Ledger);
        using var to = new SqliteEventStore(copy.Ledger);
        var (old, log) = (EventLog.Open(from, through), EventLog.Open(to));
        for (var position = 1L; position <= old.Position; position++)
        {
            var envelope = old.Envelope(position);
            log.Stage(change(old.Read(position)), envelope.Source, reason?.Invoke(position) ?? envelope.Reason);
            if (envelope.Sealed)
                Assert.True(
                    log.TryCommit(new(envelope.Actor, envelope.Command, envelope.Approver, envelope.Key), envelope.RecordedAt)
                );
        }
        return copy;
    }
}
