using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace EventLedger.Application;

/// <summary>Lays a pack out as a zip file. The same log, period and key give the same bytes.</summary>
internal sealed class PackWriter(Pack pack, ZipArchive zip)
{
    private static readonly string[] Shipped =
    [
        "verify-pack.py",
        "docs/pack-format.md",
        "docs/calculation.md",
        "docs/log-format.md",
        "docs/intraday.md",
    ];

    private readonly StringBuilder manifest = new("EventLedger pack 2\n");

    private EventLog Log => pack.Ledger.Log;

    public static void Write(Pack pack, KeyRing keys, Stream output)
    {
        using var zip = new ZipArchive(output, ZipArchiveMode.Create, leaveOpen: true);
        new PackWriter(pack, zip).Write(keys);
    }

    public static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(PackWriter).Assembly.GetManifestResourceStream(Path.GetFileName(name))!);
        return reader.ReadToEnd();
    }

    public static string FileOf(long position, DocumentAttached document) =>
        $"documents/{position.Plain()}-{string.Concat(document.Name.EnumerateRunes().Select(c => c.IsAscii && (Rune.IsLetterOrDigit(c) || c.Value is '.' or '-') ? (char)c.Value : '_'))}";

    private static JsonObject Json(IndexState index) =>
        new()
        {
            ["code"] = index.Code,
            ["published_from"] = index.PublishedFrom?.Iso(),
            ["level"] = index.Level,
            ["net"] = index.Net,
            ["gross"] = index.Gross,
            ["divisor"] = index.Divisor,
            ["rates"] = new JsonObject(
                index.Rates.Select(rate => KeyValuePair.Create(rate.Currency.ToString(), (JsonNode?)rate.PerEur))
            ),
            ["entitlements"] = new JsonArray([
                .. index.Entitlements.Select(one => new JsonArray(one.Action, one.Amount, one.PointsPerUnit)),
            ]),
            ["lines"] = new JsonArray([.. index.Portfolio.Lines.Select(Json)]),
        };

    private static JsonObject Json(Line line) =>
        new()
        {
            ["instrument"] = line.Instrument,
            ["currency"] = line.Holding.Currency.ToString(),
            ["shares"] = line.Holding.Shares,
            ["free_float"] = line.Holding.FreeFloat,
            ["capping"] = line.Holding.Capping,
            ["price"] = line.Price,
            ["closed_on"] = line.ClosedOn?.Iso(),
            ["adjusted_on"] = line.AdjustedOn?.Iso(),
            ["spun_off_from"] = line.Holding.SpunOffFrom,
        };

    private JsonObject Json(RunStart run, long? retraction)
    {
        var json = new JsonObject
        {
            ["restatement"] = run.Restatement?.Position,
            ["day"] = run.Day?.Iso(),
            ["indices"] = new JsonArray([
                .. StateReader.Read(run.State, pack.Scope.Family, pack.Ledger.Facts.Listings)!.Indices.Select(Json),
            ]),
        };
        if (retraction is not null)
            json["until"] = retraction;
        return json;
    }

    private JsonObject Json(TopicRegister register) =>
        new()
        {
            ["size"] = register.Size,
            ["parts"] = new JsonObject(register.Parts.Select(part => KeyValuePair.Create(part.Key, (JsonNode?)part.Value))),
            ["salts"] = new JsonObject(
                pack.Disclosure.Own.Select(topic => KeyValuePair.Create(topic, (JsonNode?)register.Salt(topic)))
            ),
        };

    private void Write(KeyRing keys)
    {
        var (results, events) = (new ResultSheets(pack), new EventSheets(pack));
        AddText("report.html", [ReportPage.Render(new(pack, results, events), keys.Current.Public)]);
        foreach (var sheet in results.All.Concat(events.All))
            Add(sheet.File, file => ReportWriter.WriteCsv(sheet.Columns, sheet.Cells, file));
        foreach (var position in pack.Positions.Where(position => Log.Heading(position).Type == typeof(DocumentAttached)))
        {
            if (Log.Read(position) is DocumentAttached { Content: { } content } document)
                Add(FileOf(position, document), file => file.Write(Convert.FromBase64String(content)));
        }
        AddEvidence(keys);
        foreach (var name in Shipped)
            AddText(name, [Resource(name)]);
        AddText("manifest.txt", [SignedNote.Sign(manifest.ToString(), keys.Current).ToString()]);
    }

    private void AddEvidence(KeyRing keys)
    {
        var (size, tree) = (pack.Checkpoint.Size, new MerkleTree(pack.Ledger.Connection.Store.Hashes(pack.Checkpoint.Size)));
        IEnumerable<string> Proof(long position) =>
            tree.ProveInclusion(position - 1, size).Select(hash => Convert.ToBase64String(hash));
        var about = new JsonObject
        {
            ["index"] = pack.Scope.Index.Code,
            ["from"] = pack.Scope.From.Iso(),
            ["to"] = pack.Scope.To.Iso(),
            ["intraday"] = pack.Scope.Intraday,
            ["horizon"] = pack.Horizon.Iso(),
            ["key"] = keys.Current.Public.ToString(),
            ["handovers"] = new JsonArray([.. keys.Handovers.Select(note => (JsonNode)note.ToString())]),
            ["registers"] = new JsonArray([.. pack.Disclosure.Registers.Select(Json)]),
            ["runs"] = new JsonArray([
                .. pack.Standings.SelectMany(standing => standing.Starts.Select(run => Json(run, standing.Retraction))),
            ]),
        };
        // The hash of the last event of the reader's checkpoint ties it to this log, without showing that event.
        if (pack.Scope.Kept is { } kept)
            about["kept"] = new JsonObject
            {
                ["size"] = kept,
                ["last"] = Log.Stored(kept).Hash,
                ["proof"] = new JsonArray([.. Proof(kept).Select(hash => (JsonNode)hash)]),
            };
        var layout = new JsonWriterOptions
        {
            Indented = true,
            NewLine = "\n",
            Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };
        Add("evidence/pack.json", file =>
        {
            using var json = new Utf8JsonWriter(file, layout);
            about.WriteTo(json);
        });
        AddText("evidence/checkpoint.txt", [SignedNote.Sign(pack.Checkpoint.Text, keys.Current).ToString()]);
        AddText("evidence/register.tsv", pack.Disclosure.Rows);
        Add("evidence/events.jsonl", file =>
        {
            foreach (var position in pack.Positions)
                file.Write([.. Log.Stored(position).Bytes, (byte)'\n']);
        });
        AddText(
            "evidence/proofs.jsonl",
            pack.Positions.Select(position => $"[{string.Join(',', Proof(position).Select(hash => $"\"{hash}\""))}]\n")
        );
    }

    private void AddText(string name, IEnumerable<string> parts) => Add(name, file =>
        {
            using var text = new StreamWriter(file, new UTF8Encoding(false), 1 << 16, leaveOpen: true);
            foreach (var part in parts)
                text.Write(part);
        });

    private void Add(string name, Action<Stream> write)
    {
        var entry = zip.CreateEntry(name);
        // The time of the last event, within what a zip file can hold.
        entry.LastWriteTime = Instant
            .Max(Log.Envelope(Log.Committed).RecordedAt, Instant.FromUtc(1980, 1, 2, 0, 0))
            .ToDateTimeOffset();
        using var sha = SHA256.Create();
        using (var file = new CryptoStream(entry.Open(), sha, CryptoStreamMode.Write))
            write(file);
        manifest.Append(Convert.ToHexStringLower(sha.Hash!)).Append("  ").Append(name).Append('\n');
    }
}
