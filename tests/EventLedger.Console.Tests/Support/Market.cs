namespace EventLedger.Web.Tests;

/// <summary><see cref="TwoShares"/>, with markup for A's name, and a second index, ONE, that holds only B.</summary>
internal static class Market
{
    public const string Markup = "<script>alert(1)</script><img src=x>";

    public static Desk Opened()
    {
        var desk = new Desk();
        desk.Import([
            .. Files().Select(file => (file.Name, file.Text.Replace("Share A", Markup, StringComparison.Ordinal))),
            ("one.toml", "code = \"ONE\"\nname = \"One share\"\ncorporate_actions = \"europe\""),
            ("launch-one.csv", $"index,date,level\nONE,{Monday},500"),
            ("composition-one.csv", $"index,date,instrument,shares\nONE,{Monday},B,100"),
        ]);
        desk.Run("close");
        return desk;
    }

    /// <summary>A closes at 110 on Tuesday, so TWO is published as 1050. The close is corrected to 104, which makes 1020.</summary>
    public static Desk Corrected()
    {
        var desk = Opened();
        desk.Close(Tuesday, "A=110");
        desk.Close(Wednesday, "A=106");
        desk.Run($"enter close --date {Tuesday} --instrument A --close 104 --correct --reason 'The exchange corrected it'");
        return desk;
    }

    public static Desk Restated()
    {
        var desk = Corrected();
        desk.Run($"restate --from {Tuesday} --reason 'A wrong close of A'");
        return desk;
    }
}
