using System.Diagnostics;
using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using EventLedger.Log;

namespace EventLedger.Tests.Evidence;

/// <summary>A pack's files, to read, to alter, and to hand to the Python verifier.</summary>
internal sealed class PackFile(Desk desk, List<(string Name, byte[] Bytes)> files)
{
    // The script as it is shipped, so that an altered pack cannot bring its own.
    private readonly byte[] script = files.Single(file => file.Name == "verify-pack.py").Bytes;

    public IEnumerable<string> Names => files.Select(file => file.Name);

    public string this[string name] => Encoding.UTF8.GetString(files.Single(file => file.Name == name).Bytes);

    public static PackFile Make(Desk desk, string arguments)
    {
        desk.Run($"reconstruct {arguments} --out '{desk.PathOf("pack.zip")}'");
        using var zip = ZipFile.OpenRead(desk.PathOf("pack.zip"));
        return new(desk, [.. zip.Entries.Select(entry => (entry.FullName, Bytes(entry)))]);
    }

    public static Ran Python(params IEnumerable<string> arguments)
    {
        using var python = Process.Start(
            new ProcessStartInfo("python3", ["-B", .. arguments])
            {
                UseShellExecute = false,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        var error = python.StandardError.ReadToEndAsync();
        var output = python.StandardOutput.ReadToEnd();
        python.WaitForExit();
        return new(python.ExitCode, output, error.GetAwaiter().GetResult());
    }

    public PackFile Copy() => new(desk, [.. files]);

    /// <summary>The cells of one column of a file in which no earlier cell is quoted.</summary>
    public List<string> Column(string name, string column)
    {
        var rows = this[name].TrimEnd('\n').Split('\n').Select(line => line.Split(',')).ToList();
        return [.. rows.Skip(1).Select(row => row[Array.IndexOf(rows[0], column)])];
    }

    /// <summary>The text of one section of the report, as a reader sees it.</summary>
    public string Section(string id)
    {
        var markup = this["report.html"].Split($"<section id=\"{id}\">")[1].Split("</section>")[0];
        var text = string.Concat(
            markup
                .Split('<')
                .Select(part =>
                    (
                        part.StartsWith("td", StringComparison.Ordinal) || part.StartsWith("small", StringComparison.Ordinal)
                            ? " "
                            : ""
                    ) + part.Split('>', 2)[^1]
                )
        );
        return string.Join(
            ' ',
            System.Net.WebUtility.HtmlDecode(text).Split((char[])[' ', '\n'], StringSplitOptions.RemoveEmptyEntries)
        );
    }

    /// <param name="text">Null removes the file.</param>
    public PackFile Set(string name, string? text)
    {
        files.RemoveAll(file => file.Name == name);
        return text is null ? this : Add(name, text);
    }

    public PackFile Add(string name, string text)
    {
        files.Add((name, Encoding.UTF8.GetBytes(text)));
        return this;
    }

    public PackFile Replace(string name, string old, string edit)
    {
        Assert.Contains(old, this[name], StringComparison.Ordinal);
        return Set(name, this[name].Replace(old, edit, StringComparison.Ordinal));
    }

    /// <summary>Takes out the events that hold a text, with their proofs.</summary>
    public PackFile WithoutEvents(string text)
    {
        var kept = this["evidence/events.jsonl"]
            .Split('\n')
            .Zip(this["evidence/proofs.jsonl"].Split('\n'))
            .Where(line => !line.First.Contains(text, StringComparison.Ordinal))
            .ToList();
        return Set("evidence/events.jsonl", string.Join('\n', kept.Select(line => line.First)))
            .Set("evidence/proofs.jsonl", string.Join('\n', kept.Select(line => line.Second)));
    }

    /// <summary>As the administrator could: the manifest is made again, and signed with the real key.</summary>
    public PackFile SignedAgain(int version = 2)
    {
        var lines = files
            .Where(file => file.Name != "manifest.txt")
            .Select(file => $"{Convert.ToHexStringLower(SHA256.HashData(file.Bytes))}  {file.Name}\n");
        var key = new KeyFile(desk.PathOf("signing.key")).Open().Value.Current;
        return Set(
            "manifest.txt",
            SignedNote.Sign($"EventLedger pack {version.Plain()}\n" + string.Concat(lines), key).ToString()
        );
    }

    public Ran Verify(params string[] options)
    {
        var (path, verifier) = (desk.PathOf($"{Guid.NewGuid():N}.zip"), desk.PathOf($"{Guid.NewGuid():N}.py"));
        File.WriteAllBytes(verifier, script);
        using (var zip = ZipFile.Open(path, ZipArchiveMode.Create))
        {
            foreach (var (name, bytes) in files)
            {
                using var entry = zip.CreateEntry(name).Open();
                entry.Write(bytes);
            }
        }
        return Python([verifier, path, .. options]);
    }

    public PackFile Verified(params string[] options)
    {
        var ran = Verify(options);
        Assert.True(
            ran is { Status: 0, Error: "" } && ran.Output.StartsWith("VERIFIED", StringComparison.Ordinal),
            ran.Output + ran.Error
        );
        return this;
    }

    public void Fails(string because, params string[] options)
    {
        var ran = Verify(options);
        Assert.Equal((1, ""), (ran.Status, ran.Error));
        Assert.Matches($"^FAILED: .*{because}", ran.Output);
    }

    private static byte[] Bytes(ZipArchiveEntry entry)
    {
        using var bytes = new MemoryStream();
        using var content = entry.Open();
        content.CopyTo(bytes);
        return bytes.ToArray();
    }
}
