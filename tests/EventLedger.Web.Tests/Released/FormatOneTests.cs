using System.IO.Compression;
using System.Text.Json;
using EventLedger.Testing;
using EventLedger.Tests.Evidence;

namespace EventLedger.Web.Tests;

/// <summary>The files are as the first release wrote them. If one of these tests fails, the code is wrong: never write them again.</summary>
public sealed class FormatOneTests(PostgresServer postgres) : IDisposable
{
    private const string Root = "7fb7e8180b0438c4b82daa4f806558341ae4cd8ead6dae65260f69e86f0e8555";

    private readonly Desk folder = Unpacked();

    private static string Key => File.ReadAllText(Pinned.PathOf("format-1/key.txt")).Trim();

    private static string Checkpoint => Pinned.PathOf("format-1/checkpoint.txt");

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_ledger_has_all_44_types_of_event_and_all_14_types_of_action()
    {
        var events = File.ReadLines(folder.PathOf("log.jsonl"))
            .Select(line => JsonElement.Parse(line))
            .ToLookup(e => e.GetProperty("type").GetString());
        var actions = events["actions-recorded"].SelectMany(e => e.GetProperty("data").GetProperty("facts").EnumerateArray());

        Assert.Equal(44, events.Count);
        Assert.Equal(14, actions.DistinctBy(action => action.GetProperty("type").GetString()).Count());
    }

    [Theory]
    [InlineData("SQLite")]
    [InlineData("PostgreSQL")]
    [InlineData("an export")]
    public void The_ledger_opens_whole_verifies_answers_as_it_did_and_goes_on(string from)
    {
        using var desk = Open(from);

        var verified = desk.Json($"verify --checkpoint '{Checkpoint}' --key {Key}");

        Assert.Equal(Root, verified.GetProperty("root").GetString());
        Assert.Equal(326, desk.Table("log --limit 1000").Count);
        foreach (var answer in Pinned.Json("format-1/answers.json").EnumerateObject())
            Assert.Empty(Pinned.Leaves(answer.Value).Except(Pinned.Leaves(desk.Json(answer.Name))));
        desk.Run("enter close --instrument A --date 2024-04-05 --close 95");
        desk.Run("close");
        desk.Run($"verify --checkpoint '{Checkpoint}' --key {Key}");
    }

    [Fact]
    public void The_pack_passes_todays_verifier()
    {
        var ran = PackFile.Python(
            Path.Combine(Checkout.Root, "scripts", "verify-pack.py"),
            Pinned.PathOf("format-1/pack.zip"),
            "--key",
            Key
        );

        Assert.True(ran.Status == 0, ran.Output + ran.Error);
    }

    [Fact]
    public void A_new_pack_of_the_ledger_extends_the_checkpoint_of_its_time() =>
        PackFile.Make(folder, $"AAX --from 2024-02-12 --checkpoint '{Checkpoint}'").Verified("--checkpoint", Checkpoint);

    private static Desk Unpacked()
    {
        var desk = new Desk();
        ZipFile.ExtractToDirectory(Pinned.PathOf("format-1/ledger.zip"), desk.Folder);
        return desk;
    }

    private Desk Open(string from)
    {
        if (from == "SQLite")
            return new(folder.Ledger);
        if (from == "PostgreSQL" && postgres.NewDatabase() is var database)
        {
            PostgresServer.Query(database, File.ReadAllText(folder.PathOf("postgres.sql")));
            return new($"{database}?ledger=main");
        }
        var desk = new Desk();
        desk.Run($"restore '{folder.PathOf("log.jsonl")}'");
        return desk;
    }
}
