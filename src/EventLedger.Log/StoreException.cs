namespace EventLedger.Log;

/// <summary>The store failed, or holds something that this version cannot read. The message is fit for a user.</summary>
public class StoreException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>An event is damaged, or of a type or version that this version does not know.</summary>
public sealed class UnreadableEventException(long position, string message, Exception? cause = null)
    : StoreException(message, cause)
{
    public long Position => position;
}
