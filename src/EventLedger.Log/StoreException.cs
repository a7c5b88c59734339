namespace EventLedger.Log;

/// <summary>The store failed, or holds something that this version cannot read. The message is fit for a user.</summary>
public class StoreException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>What was opened is no ledger, or one of a newer format. It has been left as it was.</summary>
public sealed class NotALedgerException(string message, Exception? cause = null) : StoreException(message, cause);

/// <summary>An event is damaged, or of a type or version that this version does not know.</summary>
public sealed class UnreadableEventException(long position, string message, Exception? cause = null)
    : StoreException(message, cause)
{
    public long Position => position;

    public static UnreadableEventException Damaged(long position, Exception cause) =>
        new(position, $"Event {position.Plain()} is damaged. {Printable(cause.Message)}", cause);

    internal static UnreadableEventException Missing(long position) =>
        new(position, $"Event {position.Plain()} is missing from the log.");

    /// <summary>Text from a damaged event may be of any length, and may hold terminal controls.</summary>
    public static string Printable(string text) => string.Concat(text.Take(300).Select(c => char.IsControl(c) ? '?' : c));
}
