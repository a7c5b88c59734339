namespace EventLedger.Domain;

/// <summary>The data of one entry in the log.</summary>
public interface ILedgerEvent
{
    /// <summary>What it concerns, if one thing: an index family, an instrument. Stores keep it for look-ups.</summary>
    string? Subject() => null;

    /// <summary>The day that it concerns, if one. Stores keep it for look-ups.</summary>
    LocalDate? Day() => null;
}

/// <summary>A large event that a fold needs only by subject and day, until something asks for its content.</summary>
public interface IBulkEvent : ILedgerEvent;

/// <summary>What is known of an event without reading its data.</summary>
/// <param name="Type">The class that its data is read as.</param>
public readonly record struct EventHeading(long Position, Type Type, string? Subject, LocalDate? Day);

/// <summary>A log that can be read at any position, from 1 to <see cref="Position"/>.</summary>
public interface IEventSource
{
    long Position { get; }

    EventHeading Heading(long position);

    ILedgerEvent Read(long position);

    /// <summary>From the position of an intraday tick, a position up to which there are only ticks, so that a fold can skip them.</summary>
    long EndOfTicks(long position) => position;
}
