using System.Runtime.Versioning;

namespace EventLedger.Log.Tests;

public sealed class CheckpointTests : IDisposable
{
    // The example of C2SP's signed-note specification.
    private const string ExampleKey = "example.com/foo+530d903a+AekyeRrm56hApGFkyQR4ZCbV54Id2LKaANYcrnKv3U2k";
    private const string ExampleNote =
        "This is an example message.\n\n— example.com/foo "
        + "Uw2QOkn8srV1yJGh2VYRlL1Tnagv1YEq6TfXppzi2ONncAlTgK7Ztg1ERYNZXsYjOBH3mFXmRKuwHjG1Yu72IneyaQM=\n";

    private readonly Scratch scratch = new();
    private readonly MemoryEventStore store = new MemoryEventStore().WithHistory();

    private KeyFile Keys => new(scratch["keys/signing.key"]);

    public void Dispose()
    {
        scratch.Dispose();
        store.Dispose();
    }

    [Fact]
    public void The_example_note_verifies_and_no_change_of_one_character_does()
    {
        var key = VerifierKey.Parse(ExampleKey)!;

        Assert.True(SignedNote.Parse(ExampleNote)!.IsSignedBy(key));
        Assert.Equal(ExampleNote, SignedNote.Parse(ExampleNote)!.ToString());
        for (var at = 0; at < ExampleNote.Length; at++)
        {
            Assert.NotEqual(true, SignedNote.Parse(ExampleNote.Remove(at, 1))?.IsSignedBy(key));
            Assert.NotEqual(
                true,
                SignedNote.Parse(ExampleNote.Remove(at, 1).Insert(at, ((char)(ExampleNote[at] ^ 1)).ToString()))?.IsSignedBy(key)
            );
        }
        Assert.Null(VerifierKey.Parse(ExampleKey.Replace("530d", "530e", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_signature_is_that_of_test_1_of_RFC_8032()
    {
        var key = new SigningKey("a", Convert.FromHexString("9d61b19deffd5a60ba844af492ec2cc44449c5697b326919703bac031cae7f60"));

        Assert.Equal(
            "e5564300c360ac729086e2cc806e828a84877f1eb8e5d974d873e065224901555fb8821590a33bacc61e39701cf9b46bd25bf5f0595bbe24655141438e7a100b",
            Convert.ToHexStringLower(SignedNote.Sign("", key).Signatures[0].Bytes)
        );
    }

    [Fact]
    public void A_checkpoint_is_the_origin_the_size_and_the_root()
    {
        var leaves = store.Lines().ConvertAll(line => Sha256('\0' + line));
        var root = System.Security.Cryptography.SHA256.HashData(Convert.FromHexString("01" + leaves[0] + leaves[1]));

        var text = Checkpoint.Of(store, 2).Text;

        Assert.Equal($"eventledger/{leaves[0][..16]}\n2\n{Convert.ToBase64String(root)}\n", text);
        Assert.Equal(Checkpoint.Of(store, 2), Checkpoint.Parse(text + "an extension\n"));
        Assert.All(["02", "0", "-2", "2 ", "99999999999999999999"], size =>
            Assert.Null(Checkpoint.Parse(text.Replace("\n2\n", $"\n{size}\n", StringComparison.Ordinal)))
        );
    }

    [Fact]
    public void A_log_that_grew_extends_a_checkpoint_and_one_that_was_cut_or_rewritten_does_not()
    {
        var kept = Checkpoint.Of(store, 5);
        using var cut = Holding(store.Read(0, 3));
        using var rewritten = Holding(store.Read(0, 3));
        rewritten.Commit(Noon + Duration.FromHours(1), Levels(0, 1000), Levels(3, 1001.6m));
        using var other = new MemoryEventStore();
        other.Commit(Note("other.csv"));
        store.Commit(Note("later.csv"));

        Assert.Null(kept.WhyNotExtendedBy(store, 6));
        Assert.Null(cut.Audit());
        Assert.EndsWith("cut short", kept.WhyNotExtendedBy(cut, 3), StringComparison.Ordinal);
        Assert.Null(rewritten.Audit());
        Assert.EndsWith("was rewritten", kept.WhyNotExtendedBy(rewritten, 5), StringComparison.Ordinal);
        Assert.EndsWith("rewritten from the start", kept.WhyNotExtendedBy(other, 1), StringComparison.Ordinal);
    }

    [Fact]
    [UnsupportedOSPlatform("windows")]
    public void The_key_is_made_once_for_its_owner_alone_and_refused_if_others_can_read_it()
    {
        var keys = Enumerable.Range(0, 8).AsParallel().WithDegreeOfParallelism(8).Select(_ => Keys.Open().Value.Current.Public);

        Assert.Single(keys.ToList().Distinct());
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(Keys.Path));
        File.SetUnixFileMode(Keys.Path, UnixFileMode.UserRead | UnixFileMode.GroupRead);
        Assert.Contains("chmod 600", Keys.Open().Refusal?.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_rotation_keeps_the_old_public_key_and_a_handover_that_both_signed()
    {
        Assert.NotNull(Keys.Rotate().Refusal);
        var first = Keys.Open().Value.Current.Public;
        var secret = File.ReadAllText(Keys.Path).Trim();
        var second = Keys.Rotate().Value.Current.Public;
        var third = Keys.Rotate().Value.Current.Public;

        var ring = Keys.Open().Value;

        Assert.Equal([first, second, third], [.. ring.Retired, ring.Current.Public]);
        Assert.Equal($"EventLedger key handover\n{second}\n{third}\n", ring.Handovers[1].Text);
        Assert.Equal([false, true, true], [.. new[] { first, second, third }.Select(ring.Handovers[1].IsSignedBy)]);
        Assert.DoesNotContain(secret, File.ReadAllText(Keys.Path), StringComparison.Ordinal);
    }

    [Fact]
    public void A_damaged_key_is_refused_and_left_as_it_is()
    {
        _ = Keys.Open();
        File.WriteAllText(Keys.Path, "notes");

        Assert.Contains("damaged", Keys.Open().Refusal?.ToString(), StringComparison.Ordinal);
        Assert.Contains("damaged", Keys.Rotate().Refusal?.ToString(), StringComparison.Ordinal);
        Assert.Equal("notes", File.ReadAllText(Keys.Path));
        Assert.Contains("folder", new KeyFile(scratch.Folder).Open().Refusal?.ToString(), StringComparison.Ordinal);
    }
}
