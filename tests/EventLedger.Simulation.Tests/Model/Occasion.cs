namespace EventLedger.Simulation.Model;

/// <summary>The unusual days and commands that the histories must meet often.</summary>
internal enum Occasion
{
    /// <summary>A bidder replaces a line and leaves on the same day. The target's id is the first of the two.</summary>
    ChainInOrderOfIds,
    ChainAgainstOrderOfIds,
    NewCompany,
    BidderThatHasLeft,
    LateAdjustment,
    LateDividend,

    /// <summary>The line's shares have changed since the dividend's cum-day.</summary>
    LateDividendOnOtherShares,
    LateSpinOff,
    LateExit,
    RefusedCatchUp,

    /// <summary>A retracted day is closed again, at another level.</summary>
    ClosedAgain,
    CalendarHoliday,
    MarketHoliday,
    AcceptedOutage,
    Cessation,
    CloseOfOneIndex,
    ChangeOfSector,
    EmptySector,

    /// <summary>A sector index starts at a year's end.</summary>
    NewSector,

    /// <summary>A review takes effect that has capped the lines anew.</summary>
    Capping,

    /// <summary>A quarterly review caps the line that it adds, and the others keep their factors.</summary>
    CappingOfNewcomerAlone,
    AmendmentOntoTwin,
    DividendPastItsCorrection,
    MovedAction,
    RowBeforeTheFirst,
    Withdrawal,
}
