namespace EventLedger.Simulation.Model;

/// <summary>Which families lack an action that has come late, and whether they may catch up on it.</summary>
internal sealed class Lateness(Known known, Notice late)
{
    public bool IsLackedBy(Book book) =>
        book.Last >= late.ExDate && book.Corrected(book.Days.Next(late.ExDate.AddDays(-1)))[^1].Applied.Contains(late.Id);

    /// <summary>A catch-up could count it twice, or out of turn, so only a restatement will do.</summary>
    public bool IsTooLateFor(Book book) =>
        !late.IsDividend
        && (
            IsEntangled(book.Last)
            || IsUnderCash(book.Last)
            || (book.Index.FollowsListings && IsInListedShares(book.Last))
            || known.Compositions.Keys.Any(given => given.Index == book.Index.Code && IsSince(given.Day, book.Last))
            || (book.Index.IsReviewed && IsInReview(book))
        );

    private static bool HandsOver(Notice notice) => notice.IsExit || notice.Type == "spin-off";

    private bool IsSince(DateOnly day, DateOnly last) => day >= late.ExDate && day <= last;

    private IEnumerable<Notice> Later(DateOnly last) =>
        Notice
            .InOrder(known.Notices.Values)
            .SkipWhile(notice => notice.Id != late.Id)
            .Skip(1)
            .Where(later => later.ExDate <= last);

    /// <summary>Cash has come off a price that lacked the late action, and no close has replaced that price.</summary>
    private bool IsUnderCash(DateOnly last) =>
        !late.IsHalt
        && !late.IsExit
        && !known.Of("prices", late.Instrument).Keys.Any(day => IsSince(day, last))
        && Later(last)
            .Any(later =>
                later.Instrument == late.Instrument && later.Type is "special-dividend" or "other-rights" or "rights" or "tender"
            );

    private bool IsEntangled(DateOnly last) =>
        Later(last)
            .Where(later => !later.IsDividend && !later.IsHalt && later.Corrects is null)
            .Where(later =>
                later.Instrument == late.Instrument || later.Instrument == late.Other || later.Other == late.Instrument
            )
            .Any(later => HandsOver(late) || HandsOver(later));

    private bool IsInListedShares(DateOnly last) =>
        late.Subdivides || (!late.IsExit && known.Of("shares", late.Instrument).Keys.Any(day => IsSince(day, last)));

    private bool IsInReview(Book book)
    {
        var review = book.Days.ReviewFrom(late.ExDate);
        return IsSince(review.CutOff, book.Last) || (book.Index.IsCapped ? review.Weighting : review.Effective) <= book.Last;
    }
}
