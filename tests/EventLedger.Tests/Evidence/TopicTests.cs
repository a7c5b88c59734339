using System.Security.Cryptography;
using System.Text;
using static EventLedger.Tests.TwoShares;

namespace EventLedger.Tests.Evidence;

/// <summary>TWO holds A and B. ONE holds A and C, each with 100 shares at 100, and is another family.</summary>
public sealed class TopicTests : IDisposable
{
    private readonly Desk desk = new();

    public TopicTests()
    {
        desk.Import([
            .. Files(),
            ("secret-name.toml", "code = \"ONE\"\nname = \"Other\"\ncorporate_actions = \"bel\"\nmarkets = [\"XAMS\"]"),
            ("launch-one.csv", $"index,date,level\nONE,{Monday},1000"),
            ("composition-one.csv", $"index,date,instrument,shares\nONE,{Monday},A,100\nONE,{Monday},C,100"),
            ("prices-one.csv", $"date,instrument,close\n{Monday},C,100"),
        ]);
        desk.Run("close");
    }

    public void Dispose() => desk.Dispose();

    [Fact]
    public void Another_familys_files_accepted_doubts_and_rulings_stay_out_and_a_shared_doubt_stays_in()
    {
        desk.Run("checks set --stop large-move --reason test");
        desk.Import(Prices(Tuesday, "A=150 C=100"));
        desk.Run("close ONE --accept-doubts --reason secret-reason");
        desk.Run("close TWO --accept-doubts --reason 'A bid for A'");
        desk.Run($"action dividend C --id D --ex-date {Tuesday} --amount 1 --late next-day --reason test");

        var pack = PackFile.Make(desk, "TWO").Verified();

        Assert.DoesNotContain("secret-", All(pack), StringComparison.Ordinal);
        Assert.DoesNotContain("-one.csv", pack["evidence/register.tsv"].Replace("prices-one.csv", ""), StringComparison.Ordinal);
        Assert.DoesNotContain("late-action-ruled", pack["evidence/events.jsonl"], StringComparison.Ordinal);
        Assert.Contains("Doubtful input", pack.Section("deviations"), StringComparison.Ordinal);
        Assert.Contains(
            "late-action-ruled",
            PackFile.Make(desk, "ONE").Verified()["evidence/events.jsonl"],
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_delivery_that_waits_in_part_keeps_each_file_with_its_own_facts()
    {
        desk.Import(Prices(Tuesday, "A=100"));
        desk.Run("four-eyes on --strict");
        var delivery = desk.Delivery(
            ("composition-secret-.csv", $"index,date,instrument,shares\nONE,{Wednesday},A,5"),
            ("prices-c.csv", $"date,instrument,close\n{Tuesday},C,100"),
            Prices(Tuesday, "A=101")
        );
        desk.Run($"approve {desk.Json($"import {delivery}").GetProperty("pending")} --actor approver");
        desk.Run("close");

        var pack = PackFile.Make(desk, "TWO").Verified();

        Assert.DoesNotContain("secret-", All(pack), StringComparison.Ordinal);
        Assert.Contains("prices-c.csv", pack.Column("records/file-received.csv", "name"));
    }

    [Fact]
    public void A_doubt_that_one_close_accepts_for_two_families_is_in_both_packs_and_is_listed_once()
    {
        desk.Run("checks set --stop large-move --reason test");
        desk.Import(Prices(Tuesday, "A=150 C=100"));
        desk.Run("close --accept-doubts --reason 'A bid for A'");

        Assert.All(["ONE", "TWO"], index =>
            Assert.Contains(
                "Doubtful input",
                PackFile.Make(desk, index).Verified().Section("deviations"),
                StringComparison.Ordinal
            )
        );
        Assert.Single(desk.Table("checks list --check large-move"));
    }

    [Fact]
    public void A_change_that_concerns_two_families_is_withheld_and_the_report_says_so()
    {
        desk.Close(Tuesday, "A=110 C=100");
        desk.Run($"enter close --instrument A --date {Tuesday} --close 111 --correct --reason test");
        desk.Run("four-eyes on");
        var change = desk.Json($"restate --from {Tuesday} --reason secret-reason").GetProperty("pending");

        var pack = PackFile.Make(desk, "TWO").Verified();

        Assert.DoesNotContain("secret-", All(pack), StringComparison.Ordinal);
        Assert.Contains(
            $"Change {change}. It was not approved. It is withheld",
            pack.Section("disregarded"),
            StringComparison.Ordinal
        );
    }

    /// <summary>Worked out from docs/log-format.md. Checkpoints that people keep rest on it.</summary>
    [Fact]
    public void The_register_of_a_small_log_has_the_documented_hash()
    {
        using var small = new Desk();
        small.Run("enter instrument --instrument A --name A --currency EUR --market XAMS --country NL");
        small.Run("access grant clerk operator");
        small.Run($"enter close --instrument A --date {Monday} --close 1");
        small.Run($"export --out '{small.PathOf("log.jsonl")}'");
        static string Sha256(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
        var leaves = File.ReadLines(small.PathOf("log.jsonl")).SelectMany(line => Convert.FromHexString(Sha256('\0' + line)));
        var salt = Convert.ToHexStringLower(HMACSHA256.HashData(SHA256.HashData([.. leaves]), "*"u8));
        var part = Sha256($"{salt}*\t1\t\tinstruments-recorded\t\tA\n*\t3\t\tcloses-recorded\t{Monday}\t\n");
        var name = Sha256($"{small.Json("status").GetProperty("root")}*");

        Assert.Equal($"register {Sha256($"{name} {part}\n")}", small.Run("checkpoint --register").Output.Split('\n')[3]);
        Assert.Equal("", small.Run("checkpoint").Output.Split('\n')[3]);
    }

    private static string All(PackFile pack) => string.Concat(pack.Names.Select(name => pack[name]));
}
