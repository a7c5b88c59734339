using static EventLedger.Tests.TwoShares;

namespace EventLedger.Tests.Evidence;

/// <summary>
/// A week of the two shares. On Tuesday A pays a special dividend of 10, so the divisor becomes 19. Wednesday's close of 109 gives
/// 1100; it is corrected to 99.5, and restated to 1050. On Thursday A has no close. A fund complains about Wednesday.
/// </summary>
public sealed class Story : IDisposable
{
    public const string Hostile = "=1+1 <script>alert(1)</script> & \u00e9";

    public Story()
    {
        Desk.Run($"action special-dividend A --ex-date {Tuesday} --amount 10 --reason 'Paid from a disposal'");
        Desk.Close(Tuesday, "A=90");
        Desk.Close(Wednesday, "A=109");
        Kept = Desk.Write("kept.txt", Desk.Run("checkpoint --register").Output.TrimEnd('\n'));
        BeforeCorrection = Desk.Position;
        Desk.Run($"import {Desk.Delivery(Prices(Wednesday, "A=99.5"))} --correct --reason 'The exchange corrected it'");
        Desk.Run($"restate --from {Wednesday} --reason 'Fifty points is material' --actor supervisor");
        Desk.Close(Thursday, "B=100");
        Desk.Close(Friday, "A=90");
        var complaint = Desk.Json($"complaint record TWO --date {Wednesday} --complainant 'A fund' --text '{Hostile}'")
            .GetProperty("complaint");
        Desk.Run($"document attach '{Desk.Write("the letter.txt", "Dear administrator")}' --complaint {complaint}");
        Desk.Run($"complaint investigate {complaint} --findings 'A wrong close' --actor compliance");
        Desk.Run($"complaint resolve {complaint} --outcome upheld --response 'It is restated' --actor compliance");
        Desk.Import(Prices("2024-05-13", "A=91"));
        Pack = PackFile.Make(Desk, $"TWO --from {Tuesday} --to {Friday}");
    }

    public string Kept { get; }

    public long BeforeCorrection { get; }

    internal Desk Desk { get; } = Launched();

    internal PackFile Pack
    {
        get => field.Copy();
        private init;
    }

    public void Dispose() => Desk.Dispose();
}
