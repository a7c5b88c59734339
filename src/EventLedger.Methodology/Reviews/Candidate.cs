namespace EventLedger.Methodology;

/// <summary>A company as it stands at the close of the cut-off day.</summary>
/// <param name="Size">Listed shares x free float factor x price, in euro.</param>
/// <param name="Disqualified">Why it cannot be in the index at all: it does not qualify, has no close or has left.</param>
/// <param name="ScreenedOut">Why it fails the screen.</param>
/// <param name="MemberOf">The tier that holds it now.</param>
public sealed record Candidate(
    InstrumentProfile Profile,
    decimal Shares,
    decimal FreeFloat,
    decimal Size,
    Rational Velocity,
    Finding? Disqualified = null,
    Finding? ScreenedOut = null,
    string? MemberOf = null,
    bool FamilyMember = false,
    bool NewlyListed = false
)
{
    public string Instrument => Profile.Instrument;

    public Finding? Failure => Disqualified ?? ScreenedOut;

    /// <summary>Largest first, ties by id.</summary>
    public static IReadOnlyList<Candidate> Ranked(IEnumerable<Candidate> companies) =>
        [.. companies.OrderByDescending(company => company.Size).ThenBy(company => company.Instrument, StringComparer.Ordinal)];
}
