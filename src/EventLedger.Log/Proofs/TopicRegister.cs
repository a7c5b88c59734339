using System.Security.Cryptography;
using System.Text;

namespace EventLedger.Log;

/// <summary>
/// The register cut up by topic, with one hash that commits to all the parts. A pack opens the parts of its own topics, and so shows
/// that it leaves out nothing of them without saying what the other events are about. See docs/log-format.md.
/// </summary>
public sealed class TopicRegister
{
    private readonly string root;
    private readonly byte[] secret;

    /// <param name="size">The number of events that it covers. They end with a command.</param>
    public TopicRegister(IEventStore store, EventLog log, Topics topics, long size)
    {
        // Only someone who has every event's hash can work out the salts, and so test a guess about another topic.
        using var hashes = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var tree = new RunningRoot();
        foreach (var hash in store.Hashes(size))
        {
            hashes.AppendData(hash);
            tree.Add(hash);
        }
        (Size, root, secret) = (size, Convert.ToHexStringLower(tree.Hash()), hashes.GetHashAndReset());

        var parts = new Dictionary<string, IncrementalHash>(StringComparer.Ordinal);
        foreach (var (topic, row) in Rows(log, topics, size))
        {
            if (!parts.TryGetValue(topic, out var part))
                (parts[topic] = part = IncrementalHash.CreateHash(HashAlgorithmName.SHA256)).AppendData(Utf8(Salt(topic)));
            part.AppendData(Utf8(row));
        }
        foreach (var (topic, part) in parts)
        {
            using (part)
                Parts[Convert.ToHexStringLower(SHA256.HashData(Utf8(root + topic)))] = Convert.ToHexStringLower(
                    part.GetHashAndReset()
                );
        }
    }

    public long Size { get; }

    /// <summary>For each topic that has an event, the hash of its name and the hash of its salt and rows.</summary>
    public SortedDictionary<string, string> Parts { get; } = new(StringComparer.Ordinal);

    /// <summary>In hexadecimal.</summary>
    public string Hash =>
        Convert.ToHexStringLower(SHA256.HashData(Utf8(string.Concat(Parts.Select(part => $"{part.Key} {part.Value}\n")))));

    public static TopicRegister Of(IEventStore store, EventLog log) => new(store, log, new(log), log.Committed);

    /// <summary>In order of position. An event has a row under each of its topics.</summary>
    public static IEnumerable<(string Topic, string Row)> Rows(EventLog log, Topics topics, long size)
    {
        for (var position = 1L; position <= size; position++)
        {
            var (_, _, subject, day) = log.Heading(position);
            foreach (var topic in topics[position])
            {
                var withheld = topics.IsWithheld(position, topic) ? "withheld" : "";
                yield return (
                    topic,
                    $"{topic}\t{position.Plain()}\t{withheld}\t{Register.Row(log.TypeName(position), subject, day)}"
                );
            }
        }
    }

    public string Salt(string topic) => Convert.ToHexStringLower(HMACSHA256.HashData(secret, Utf8(topic)));

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);
}
