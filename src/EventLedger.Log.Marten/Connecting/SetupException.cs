namespace EventLedger.Log.Marten;

/// <summary>A connection was given up on this side.</summary>
/// <param name="message">Follows the server's name, and ends with a remedy that has no full stop.</param>
internal class SetupException(string message) : Exception(message);

internal sealed class TlsException(string message) : SetupException(message);
