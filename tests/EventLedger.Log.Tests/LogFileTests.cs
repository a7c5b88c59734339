using System.Text;
using System.Text.RegularExpressions;

namespace EventLedger.Log.Tests;

public sealed partial class LogFileTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly MemoryEventStore store = new MemoryEventStore().WithHistory();

    private string Path => scratch["log.jsonl"];

    [GeneratedRegex("(?<=\"previous\":\")[0-9a-f]+", RegexOptions.None, matchTimeoutMilliseconds: 5000)]
    private static partial Regex Previous { get; }

    public void Dispose()
    {
        scratch.Dispose();
        store.Dispose();
    }

    [Fact]
    public void An_export_is_the_lines_and_restores_to_the_same_log()
    {
        store.Commit([Note(new('x', 3_000_000)), .. Pins.All.Select(pin => pin.Event)]);
        File.WriteAllBytes(Path, Export());
        Assert.Equal(string.Concat(store.Lines().Select(line => line + "\n")), File.ReadAllText(Path));

        using var file = LogFile.Open(Path).Value;
        var (restored, size) = (Holding(file.All()), store.Head().Position);

        Assert.Equal(store.Head(), file.Head());
        Assert.Equal(3, file.PositionAt(Noon));
        Assert.Equal(Closes(3), EventLog.Open(file).Read(3));
        Assert.Equal(new(MerkleTree.Root(file, size), Fault: null), LogAudit.Check(restored, size));
        Assert.Equal(store.Lines(), restored.Lines());
        Assert.Throws<StoreException>(() => file.Commit(Note("more")));
    }

    [Fact]
    public void Any_one_byte_changed_removed_or_added_is_caught()
    {
        var bytes = Export();
        Assert.Null(Fault(bytes));
        for (var at = 0; at < bytes.Length; at++)
        {
            Assert.NotNull(Fault([.. bytes[..at], (byte)(bytes[at] ^ (1 << (at % 8))), .. bytes[(at + 1)..]]));
            Assert.NotNull(Fault([.. bytes[..at], .. bytes[(at + 1)..]]));
            Assert.NotNull(Fault([.. bytes[..at], (byte)" 0\n"[at % 3], .. bytes[at..]]));
        }
    }

    [Fact]
    public void Any_cut_is_caught_except_between_commands_where_only_a_checkpoint_can_tell()
    {
        var bytes = Export();

        var passing = Enumerable.Range(0, bytes.Length).Where(length => Fault(bytes[..length]) is null);

        Assert.Equal([0, store.Read(0, 3).Sum(e => e.Bytes.Length + 1)], passing);
    }

    [Theory]
    [InlineData("2345", "Event 1 says that it is event 2")]
    [InlineData("1345", "Event 2 says that it is event 3")]
    [InlineData("13245", "Event 2 says that it is event 3")]
    [InlineData("123455", "Event 6 says that it is event 5")]
    [InlineData("1234", "Event 4 is the last, but does not end its command")]
    public void Lines_removed_reordered_or_repeated_are_named(string order, string text) =>
        Assert.StartsWith(text, Fault(Join(order.Select(number => store.Lines()[number - '1']))), StringComparison.Ordinal);

    [Theory]
    [InlineData(2, "100.50", "100.51", "Event 3 does not hold the hash of the event before it")]
    [InlineData(5, "1001.5", "1001.6", "Event 5 does not match its seal")]
    [InlineData(4, "levels-published", "levels-dreamt", "log.jsonl:4: Event 4 is version 1 of 'levels-dreamt'")]
    [InlineData(2, "\"actor\"", "\"author\"", "log.jsonl:2: Event 2 is damaged")]
    [InlineData(1, "12}}", "12}}\r", "log.jsonl:1: The line ends in a carriage return")]
    public void An_edited_line_is_named(int line, string old, string edit, string text) =>
        Assert.Contains(text, Fault(Join(Edited(line, old, edit))), StringComparison.Ordinal);

    [Theory]
    [InlineData(4, "T13:", "T11:", "Event 4 was recorded earlier")]
    [InlineData(4, "Start\":4", "Start\":1", "Event 4 continues a command that has ended")]
    [InlineData(2, "Start\":1", "Start\":2", "Event 2 starts a command before the last one has ended")]
    [InlineData(2, "operator-1", "operator-2", "Event 2 differs in its author or time")]
    [InlineData(2, "\"date\":\"2024-03-15", "\"date\":\"2024-03-14", "Event 2 does not hold the hash of the register")]
    public void Fresh_hashes_do_not_hide_a_broken_rule(int line, string old, string edit, string text)
    {
        var lines = Edited(line, old, edit);
        for (var at = 1; at < lines.Count; at++)
        {
            var parts = Previous.Replace(lines[at], Sha256('\0' + lines[at - 1])).Split(",\"seal\"");
            lines[at] = parts.Length == 1 ? parts[0] : $"{parts[0]},\"seal\":\"{Sha256(parts[0])}\"}}";
        }

        Assert.StartsWith(text, Fault(Join(lines)), StringComparison.Ordinal);
    }

    [Fact]
    public void A_missing_file_and_an_endless_line_are_refused()
    {
        Assert.Contains("no such file", LogFile.Open(Path).Refusal?.ToString(), StringComparison.Ordinal);
        Assert.Contains("log.jsonl:1: The line is longer", Fault(new byte[Envelope.LargestLine + 1]), StringComparison.Ordinal);
    }

    private static byte[] Join(IEnumerable<string> lines) =>
        Encoding.UTF8.GetBytes(string.Concat(lines.Select(line => line + "\n")));

    private List<string> Edited(int line, string old, string edit) =>
        [.. store.Lines().Select((text, at) => at + 1 == line ? text.Replace(old, edit, StringComparison.Ordinal) : text)];

    private byte[] Export()
    {
        using var output = new MemoryStream();
        LogFile.Write(store, store.Head().Position, output);
        return output.ToArray();
    }

    private string? Fault(byte[] bytes)
    {
        File.Delete(Path);
        File.WriteAllBytes(Path, bytes);
        if (LogFile.Open(Path).Refused(out var refusal, out var file))
            return refusal.ToString();
        using (file)
            return file.Audit()?.Text;
    }
}
