namespace EventLedger.Domain;

public enum LevelStatus
{
    PreOpening,
    Opening,
    Live,
    Indicative,
    Closing,
}

/// <summary>A tick spells a status by its first letter.</summary>
public static class LevelStatuses
{
    public const char NotPublished = '-';

    private const string Letters = "polic";

    public static char Letter(this LevelStatus status) => Letters[(int)status];

    public static LevelStatus? Of(char letter) => Letters.IndexOf(letter) is >= 0 and var at ? (LevelStatus)at : null;
}

/// <summary>A level as published during the day. A dividend point index has no net or gross.</summary>
/// <param name="Time">In Amsterdam.</param>
/// <param name="Position">Of the event that published it.</param>
public sealed record LiveLevel(
    LocalDate Date,
    LocalTime Time,
    string Index,
    LevelStatus Status,
    decimal Level,
    decimal? Net,
    decimal? Gross,
    long Position
);
