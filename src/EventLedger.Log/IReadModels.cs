namespace EventLedger.Log;

/// <summary>A store that also keeps what was published in tables, for other tools to query. EventLedger never reads from them.</summary>
public interface IReadModels
{
    /// <summary>Remakes them from the log, and returns the number of rows.</summary>
    long Rebuild();

    /// <summary>The first difference from the log up to that position, or null. Its position is 0 if it is no one event's.</summary>
    LogFault? Check(long through);
}
