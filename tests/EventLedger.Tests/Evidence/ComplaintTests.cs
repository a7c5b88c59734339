using static EventLedger.Tests.TwoShares;

namespace EventLedger.Tests.Evidence;

public sealed class ComplaintTests : IDisposable
{
    private const string Complain = $"complaint record two --date {Tuesday} --complainant fund --text 'Too low'";

    private readonly Desk desk = Launched();
    private readonly string number;

    public ComplaintTests()
    {
        desk.Run("four-eyes on");
        var change = desk.Json($"action dividend A --ex-date {Tuesday} --amount 1 --actor analyst").GetProperty("pending");
        desk.Run($"approve {change} --actor approver");
        desk.Run($"import {desk.Delivery(Prices(Tuesday, "A=99"))} --actor feed");
        desk.Run("close --actor calculator");
        number = desk.Json(Complain).GetProperty("complaint").ToString();
    }

    public void Dispose() => desk.Dispose();

    [Fact]
    public void Nobody_who_had_a_part_in_the_level_may_investigate()
    {
        Assert.Equal(
            ["analyst", "approver", "feed", "calculator"],
            desk.Table($"complaint show {number}", "involved").Select(row => row["person"])
        );
        foreach (var person in (string[])["analyst", "Approver", "feed", "calculator", "fund"])
            Assert.Contains(
                "who was not involved",
                desk.Refused($"complaint investigate {number} --findings Fine --actor {person}"),
                StringComparison.Ordinal
            );
    }

    [Fact]
    public void A_complaint_is_investigated_before_it_is_resolved_and_resolved_once()
    {
        var resolve = $"complaint resolve {number} --outcome dismissed --response 'It went ex-dividend' --actor compliance";

        Assert.Equal(number, desk.Json(Complain).GetProperty("complaint").ToString());
        Assert.Contains("not been investigated", desk.Refused(resolve), StringComparison.Ordinal);
        desk.Run($"complaint investigate {number} --findings 'The level\r\nis right' --actor compliance");
        Assert.Equal("investigated", Assert.Single(desk.Table("complaint list --open"))["status"]);
        desk.Run(resolve);

        Assert.Empty(desk.Table("complaint list --open"));
        Assert.Equal(
            ["Too low", "The level\nis right", "It went ex-dividend"],
            desk.Table($"complaint show {number}", "steps").Select(row => row["text"])
        );
        Assert.Contains(
            "has resolved it",
            desk.Refused(resolve.Replace("dismissed", "upheld", StringComparison.Ordinal)),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_document_comes_back_byte_for_byte_unless_only_its_hash_is_kept()
    {
        var (path, copy) = (desk.PathOf("scan.bin"), desk.PathOf("copy.bin"));
        File.WriteAllBytes(path, "abc"u8);
        var kept = desk.Json($"document attach '{path}' --complaint {number}");
        var hashed = desk.Json($"document attach '{path}' --date {Tuesday} --hash-only").GetProperty("document");

        desk.Run($"document get {kept.GetProperty("document")} --out '{copy}'");

        Assert.Equal("abc", File.ReadAllText(copy));
        Assert.Equal("ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad", kept.GetProperty("sha256").GetString());
        Assert.Contains("only the hash", desk.Refused($"document get {hashed} --out '{copy}'"), StringComparison.Ordinal);
        Assert.Equal(["TWO true", " false"], desk.Table("document list TWO").Select(row => row.Cells("index", "kept")));
        Assert.Single(PackFile.Make(desk, "TWO").Verified().Names, name =>
            name.StartsWith("documents/", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Bad_input_is_refused()
    {
        var large = desk.PathOf("large.bin");
        File.WriteAllBytes(large, new byte[(10 << 20) + 1]);
        (string Command, string Text)[] cases =
        [
            ($"complaint record TWO --date {Friday} --complainant fund --text x", "No level of TWO was published"),
            ($"complaint record TWO --date {Tuesday} --complainant ' ' --text x", "complainant"),
            (
                $"complaint record TWO --date {Tuesday} --complainant fund --text {new string('x', 10_001)}",
                "up to 10000 characters"
            ),
            ("complaint investigate 1 --findings x", "No complaint has that number"),
            ($"document attach '{large}' --date {Tuesday}", "larger than 10 MiB"),
            ($"document attach '{large}'", "either to a complaint or to a day"),
            ($"document attach nowhere.pdf --date {Tuesday}", "no such file"),
            ($"document get 999 --out '{large}'", "No document has that number"),
            ("approve 1", "No change has that number"),
        ];

        Assert.All(cases, one => Assert.Contains(one.Text, desk.Refused(one.Command), StringComparison.Ordinal));
    }
}
