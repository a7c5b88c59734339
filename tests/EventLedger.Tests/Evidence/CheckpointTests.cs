using static EventLedger.Tests.TwoShares;

namespace EventLedger.Tests.Evidence;

public sealed class CheckpointTests : IDisposable
{
    private readonly Desk desk = Launched();
    private readonly long atLaunch;
    private readonly string kept;

    public CheckpointTests()
    {
        atLaunch = desk.Position;
        desk.Close(Tuesday, "A=110 C=40");
        kept = desk.Write("kept.txt", desk.Run("checkpoint").Output.TrimEnd('\n'));
    }

    private string Key => desk.Json("key show").GetProperty("key").GetString()!;

    public void Dispose() => desk.Dispose();

    [Fact]
    public void A_checkpoint_states_the_position_and_root_and_a_log_that_grew_extends_it()
    {
        var (lines, status) = (File.ReadAllLines(kept), desk.Json("status"));
        desk.Close(Wednesday, "A=111");

        var ran = desk.Run($"verify --checkpoint '{kept}'");

        Assert.Equal(
            [status.GetProperty("position").ToString(), status.GetProperty("root").ToString(), ""],
            [lines[1], Convert.ToHexStringLower(Convert.FromBase64String(lines[2])), lines[3]]
        );
        Assert.Contains($"extends the checkpoint of {lines[1]} events, which {Key} signed", ran.Prose, StringComparison.Ordinal);
    }

    [Fact]
    public void A_log_that_was_cut_short_verifies_alone_but_not_against_the_checkpoint()
    {
        using var cut = Forgery.Rewrite(desk, data => data, through: atLaunch);

        cut.Run("verify");
        Assert.Contains("it was cut short", cut.Run($"verify --checkpoint '{kept}'", expect: 1).Error, StringComparison.Ordinal);
        Assert.False(cut.Json($"verify --checkpoint '{kept}'", expect: 1).GetProperty("verified").GetBoolean());
    }

    [Theory]
    [InlineData(false, "the log was rewritten")]
    [InlineData(true, "rewritten from the start")]
    public void A_log_that_was_rewritten_with_fresh_hashes_verifies_alone_but_not_against_the_checkpoint(bool whole, string text)
    {
        using var rewritten = Forgery.Rewrite(desk, data => data switch
            {
                ClosesRecorded day => day with { Closes = [.. day.Closes.Select(close => close == 40 ? 41 : close)] },
                FileReceived file when whole => file with { Bytes = file.Bytes + 1 },
                _ => data,
            });
        rewritten.Close(Wednesday, "A=111");

        rewritten.Run("verify");
        Assert.Contains(
            text,
            rewritten.Run($"verify --checkpoint '{kept}' --key {Key}", expect: 1).Error,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void On_another_machine_the_signature_is_checked_only_with_a_key_and_none_is_made()
    {
        using var auditor = Forgery.Rewrite(desk, data => data);
        var mailed = auditor.Write("mailed.txt", File.ReadAllText(kept).ReplaceLineEndings("\r\n"));

        Assert.Contains(
            "signature was not checked",
            auditor.Run($"verify --checkpoint '{mailed}'").Error,
            StringComparison.Ordinal
        );
        Assert.Equal("", auditor.Run($"verify --checkpoint '{mailed}' --key {Key}").Error);
        Assert.False(File.Exists(auditor.PathOf("signing.key")));
        var another = auditor.Json("key show").GetProperty("key").GetString();
        Assert.Contains(
            "is not signed by",
            auditor.Run($"verify --checkpoint '{mailed}' --key {another}", expect: 1).Error,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void After_a_rotation_old_checkpoints_hold_and_the_old_public_key_checks_new_packs()
    {
        var old = Key;
        desk.Run("key rotate");
        desk.Run("key rotate");

        Assert.NotEqual(old, Key);
        Assert.Contains($"{old} signed", desk.Run($"verify --checkpoint '{kept}'").Prose, StringComparison.Ordinal);
        PackFile.Make(desk, "TWO").Verified("--key", old);
    }

    [Fact]
    public void What_is_no_checkpoint_or_no_key_is_refused()
    {
        Assert.Contains(
            "not a signed checkpoint",
            desk.Refused($"verify --checkpoint '{desk.Ledger}'"),
            StringComparison.Ordinal
        );
        Assert.Contains("not a public key", desk.Refused($"verify --checkpoint '{kept}' --key abc"), StringComparison.Ordinal);
        Assert.Contains("Add --checkpoint", desk.Refused($"verify --key {Key}"), StringComparison.Ordinal);
    }
}
