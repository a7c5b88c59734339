using EventLedger.Log;
using EventLedger.Log.Sqlite;
using static EventLedger.Tests.TwoShares;

namespace EventLedger.Tests.Evidence;

public sealed class TamperTests(Story story) : IClassFixture<Story>
{
    /// <summary>One process tries them all, through the script's own entry point.</summary>
    [Fact]
    public void A_byte_changed_removed_or_added_in_any_file_fails()
    {
        const string Trials = """
            import pathlib, random, runpy, sys, zipfile
            verify = runpy.run_path(sys.argv[1])["verify"]
            files = {name: zipfile.ZipFile(sys.argv[2]).read(name) for name in zipfile.ZipFile(sys.argv[2]).namelist()}
            path = pathlib.Path(sys.argv[2] + ".trial")
            def passes(changed, before=b"", after=b""):
                with zipfile.ZipFile(path, "w") as pack:
                    for name, content in {**files, **changed}.items():
                        pack.writestr(name, content)
                path.write_bytes(before + path.read_bytes() + after)
                try:
                    return bool(verify(path, None, None))
                except Exception:
                    return False
            random.seed(1)
            places = [(name, random.randrange(len(content))) for name, content in files.items()]
            places += [("manifest.txt", len(files["manifest.txt"]) - back) for back in (1, 2, 3, 92, 94, 110, 111)]
            edits = [{n: files[n][:at] + new + files[n][at + 1:]} for n, at in places
                     for new in (b"", bytes([files[n][at] ^ 1]), b" " + files[n][at:at + 1])]
            print(passes({}), len(edits) > 90, sum(map(passes, edits)) + passes({}, before=b"x") + passes({}, after=b"x"))
            """;
        var script = story.Desk.Write("verifier.py", story.Pack["verify-pack.py"]);

        Assert.Equal(new(0, "True True 0\n", ""), PackFile.Python("-c", Trials, script, story.Desk.PathOf("pack.zip")));
    }

    [Fact]
    public void A_file_removed_added_or_doubled_fails()
    {
        story.Pack.Set("inputs/closes.csv", text: null).Fails("closes.csv was changed, added or removed");
        story.Pack.Add("note.txt", "Trust us").Fails("note.txt was changed, added or removed");
        story.Pack.Add("report.html", story.Pack["report.html"]).Fails("two files of one name");
        story.Pack.Add("results/more.csv", "level\n1\n").SignedAgain().Fails("does not belong");
    }

    [Theory]
    [InlineData("evidence/events.jsonl", "[109,", "[108,", "is not in the checkpoint's log")]
    [InlineData("evidence/checkpoint.txt", "eventledger/", "eventledger/0", "the checkpoint is not signed")]
    [InlineData("evidence/pack.json", "\"divisor\": 20", "\"divisor\": 21", "starting state of TWO is not the one published")]
    [InlineData("evidence/pack.json", "\"horizon\": \"2024-05-06", "\"horizon\": \"2024-05-08", "horizon is too late")]
    [InlineData("results/levels.csv", "superseded,1100.00", "superseded,1050.00", "row 2: level should be '1100'")]
    [InlineData("results/levels.csv", "superseded", "official", "status should be 'superseded'")]
    [InlineData("results/divisor-changes.csv", ",20,19,", ",20,18,", "divisor_after should be '19'")]
    [InlineData("results/lines.csv", ",99.5,", ",99.6,", "price should be '99.5'")]
    [InlineData("inputs/closes.csv", ",109,", ",99.5,", "close should be '109'")]
    [InlineData("records/events.csv", "supervisor", "operator", "actor should be 'supervisor'")]
    [InlineData("report.html", ">1,100.00<", ">1,050.00<", "the report shows '1,050.00'")]
    [InlineData("report.html", "Fifty points is material", "A rounding", "the report shows 'A rounding'")]
    [InlineData("report.html", "data-cite=\"results/levels.csv 2 ", "title=\"", "leaves out row 2 of results/levels.csv")]
    [InlineData("report.html", "data-cite=\"results/divisor-changes.csv", "title=\"", "leaves out row 1 of results/divisor")]
    [InlineData("report.html", " 1,1050.00 ", " 1,1040.00 ", "chart does not show")]
    public void The_administrators_own_signature_does_not_save_a_false_pack(
        string file,
        string old,
        string edit,
        string because
    ) => story.Pack.Replace(file, old, edit).SignedAgain().Fails(because);

    [Fact]
    public void Another_document_under_the_same_name_fails() =>
        story
            .Pack.Set(story.Pack.Names.Single(name => name.StartsWith("documents/", StringComparison.Ordinal)), "Dear friend")
            .SignedAgain()
            .Fails("not the document");

    [Theory]
    [InlineData("complaint-received")]
    [InlineData("levels-restated")]
    [InlineData("[109,")]
    [InlineData("\"level\":1100")]
    [InlineData("\"name\":\"prices-2024-05-09.csv")]
    public void An_event_cannot_be_left_out(string text) => story.Pack.WithoutEvents(text).SignedAgain().Fails("was left out");

    [Fact]
    public void Nor_can_the_register_be_made_to_hide_it() =>
        story
            .Pack.WithoutEvents("complaint-received")
            .Replace("evidence/register.tsv", $"complaint-received\t{Wednesday}", "complaint-received\t2023-05-08")
            .SignedAgain()
            .Fails("the register is not the one");

    /// <summary>The administrator hides a complaint from the register too, and signs a checkpoint to match.</summary>
    [Fact]
    public void A_register_that_was_signed_afresh_fails_a_kept_checkpoint_and_the_audit_of_the_log()
    {
        const string Forge = """
            import base64, hashlib, json, sys
            about, rows, root = json.load(open(sys.argv[1])), open(sys.argv[2]).readlines(), base64.b64decode(sys.argv[3]).hex()
            sha = lambda text: hashlib.sha256(text.encode()).hexdigest()
            own = about["registers"][0]
            own["parts"][sha(root + "TWO")] = sha(own["salts"]["TWO"] + "".join(r for r in rows if r.startswith("TWO")))
            json.dump(about, open(sys.argv[1], "w"))
            print(sha("".join(f"{k} {v}\n" for k, v in sorted(own["parts"].items()))))
            """;
        using var desk = Launched();
        desk.Run($"complaint record TWO --date {Monday} --complainant 'A fund' --text 'Too low'");
        var kept = desk.Write("kept.txt", desk.Run("checkpoint --register").Output);
        desk.Close(Tuesday, "A=110");
        var pack = PackFile.Make(desk, $"TWO --checkpoint '{kept}'").Verified("--checkpoint", kept);
        var rows = string.Join('\n', pack["evidence/register.tsv"].Split('\n').Where(row => !row.Contains("complaint-")));
        var (about, head) = (desk.Write("pack.json", pack["evidence/pack.json"]), pack["evidence/checkpoint.txt"].Split('\n'));
        var hash = PackFile.Python("-c", Forge, about, desk.Write("rows.tsv", rows), head[2]).Output;
        var key = new KeyFile(desk.PathOf("signing.key")).Open().Value.Current;
        var checkpoint = SignedNote.Sign($"{string.Join('\n', head[..3])}\nregister {hash}", key).ToString();

        pack.WithoutEvents("complaint-received")
            .Set("evidence/register.tsv", rows)
            .Set("evidence/pack.json", File.ReadAllText(about))
            .Set("evidence/checkpoint.txt", checkpoint)
            .SignedAgain()
            .Fails("the register is not the one that your checkpoint vouches for", "--checkpoint", kept);
        desk.Run($"verify --checkpoint '{kept}'");
        Assert.Contains(
            "register is not that of the first",
            desk.Run($"verify --checkpoint '{desk.Write("forged.txt", checkpoint)}'", expect: 1).Error,
            StringComparison.Ordinal
        );
    }

    /// <summary>The log is sound in itself, and its proofs hold. Only the recalculation can tell.</summary>
    [Fact]
    public void A_level_that_the_events_do_not_give_makes_no_pack_and_would_fail_the_verifier()
    {
        using var desk = Launched();
        desk.Close(Tuesday, "A=110");
        var pack = PackFile.Make(desk, $"TWO --from {Tuesday}");
        using var forged = Forgery.Rewrite(desk, data =>
            data is ClosesRecorded day && day.Closes[0] == 110 ? day with { Closes = [120, 100] } : data
        );
        using var store = new SqliteEventStore(forged.Ledger);
        var (size, key) = (store.Head().Position, new KeyFile(desk.PathOf("signing.key")).Open().Value.Current);
        var tree = new MerkleTree(store.Hashes(size));
        using var log = new MemoryStream();
        LogFile.Write(store, size, log);
        var proofs = Enumerable
            .Range(0, (int)size)
            .Select(at => System.Text.Json.JsonSerializer.Serialize(tree.ProveInclusion(at, size)) + "\n");

        Assert.Contains(
            "published as 1050, but replays as 1100",
            forged.Run($"reconstruct TWO --out '{desk.PathOf("no.zip")}'", expect: 2).Error,
            StringComparison.Ordinal
        );
        pack.Set("evidence/events.jsonl", System.Text.Encoding.UTF8.GetString(log.ToArray()))
            .Set("evidence/proofs.jsonl", string.Concat(proofs))
            .Set("evidence/checkpoint.txt", SignedNote.Sign(Checkpoint.Of(store, size).Text, key).ToString())
            .Set("evidence/register.tsv", string.Concat(store.Read(0, size).Select(e => Register.Row(e.Type, e.Subject, e.Day))))
            .SignedAgain(version: 1)
            .Fails("the level of TWO on 2024-05-07 is 1050 in event [0-9]+, not 1100");
    }
}
