using EventLedger.Tests.Evidence;

namespace EventLedger.Tests.HardDays;

internal static class Proofs
{
    /// <summary>Asserts that the ledger replays, and that the stand-alone verifier reaches the same figures from a pack.</summary>
    public static PackFile Proved(this Desk desk, string index = "TWO")
    {
        desk.Run("verify --reviews");
        return PackFile.Make(desk, index).Verified();
    }

    /// <returns>The published levels, such as "1000.00 1050.00".</returns>
    public static string Series(this Desk desk, string arguments = "TWO") =>
        string.Join(' ', desk.Table($"levels {arguments}").Select(row => row["level"]));

    /// <returns>What status asks a person to attend to, of one kind.</returns>
    public static List<string> Attention(this Desk desk, string kind) =>
        [.. desk.Table("status", "attention").Where(row => row["kind"] == kind).Select(row => row.ToString())];
}
