using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using EventLedger.Cli;
using NodaTime.Testing;

namespace EventLedger.Tests;

internal sealed record Ran(int Status, string Output, string Error)
{
    /// <summary>The output with its wrapped lines joined again.</summary>
    public string Prose => string.Join(' ', Output.Split((char[])[' ', '\n'], StringSplitOptions.RemoveEmptyEntries));
}

/// <summary>A table's row, as text.</summary>
internal sealed class Row(Dictionary<string, string> cells)
{
    public string this[string column] => cells[column];

    public decimal Number(string column) => decimal.Parse(cells[column], NumberStyles.Float, CultureInfo.InvariantCulture);

    /// <summary>Some cells, with a space between them.</summary>
    public string Cells(params string[] columns) => string.Join(' ', columns.Select(column => cells[column]));

    public override string ToString() => string.Join(' ', cells.Values);
}

/// <summary>A folder with a ledger, and the command line run on it in this process. Each command takes a minute of its clock.</summary>
internal sealed partial class Desk : IDisposable
{
    private int deliveries;

    public Desk(string? ledger = null) =>
        (Ledger, Variables["EVENTLEDGER_KEY_FILE"]) = (ledger ?? PathOf("ledger.db"), PathOf("signing.key"));

    public string Folder { get; } = Directory.CreateTempSubdirectory("eventledger-").FullName;

    public string Ledger { get; }

    public FakeClock Clock { get; } = new(Instant.FromUtc(2030, 1, 1, 9, 0));

    public Dictionary<string, string> Variables { get; } =
        new() { ["EVENTLEDGER_ACTOR"] = "operator", ["EVENTLEDGER_DEBUG"] = "1" };

    public long Position => Json("status").GetProperty("position").GetInt64();

    /// <summary>Splits as a shell does, at spaces outside single or double quotes.</summary>
    public static string[] Words(string command) => [.. Word().Matches(command).Select(match => match.Groups["word"].Value)];

    public string PathOf(string name) => Path.Combine(Folder, name);

    /// <returns>The file's path.</returns>
    public string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name))!);
        File.WriteAllText(PathOf(name), text + "\n");
        return PathOf(name);
    }

    /// <returns>The path of a new folder with those files, in quotes.</returns>
    public string Delivery(params IEnumerable<(string Name, string Text)> files)
    {
        var folder = $"delivery{(++deliveries).Plain()}";
        foreach (var (name, text) in files)
            Write(Path.Combine(folder, name), text);
        return $"'{PathOf(folder)}'";
    }

    public Ran Import(params IEnumerable<(string Name, string Text)> files) => Run($"import {Delivery(files)}");

    /// <param name="typed">What a person types at a terminal. Without it, the command runs as in a pipe.</param>
    public Ran Try(string command, string? typed = null)
    {
        using var output = new MemoryStream();
        using var error = new StringWriter();
        var terminal = new Terminal(output, error, new StringReader(typed ?? ""), Clock, name =>
            name == "EVENTLEDGER_LEDGER" ? Ledger : Variables.GetValueOrDefault(name)
        )
        {
            IsInteractive = typed is not null,
        };
        var status = Task.Run(() => CommandLine.Run(Words(command), terminal)).GetAwaiter().GetResult();
        Clock.AdvanceMinutes(1);
        return new(status, Encoding.UTF8.GetString(output.ToArray()), error.ToString());
    }

    public Ran Run(string command, int expect = 0)
    {
        var ran = Try(command);
        Assert.True(ran.Status == expect, $"'{command}' exited with {ran.Status.Plain()}:\n{ran.Error}{ran.Output}");
        return ran;
    }

    /// <summary>Asserts that the command is refused and writes nothing.</summary>
    /// <returns>Standard error.</returns>
    public string Refused(string command)
    {
        var before = Position;
        var ran = Run(command, expect: 2);
        Assert.Equal(before, Position);
        return ran.Error;
    }

    public JsonElement Json(string command, int expect = 0) => JsonElement.Parse(Run($"{command} --format json", expect).Output);

    /// <param name="name">Which table, if the answer has more than that.</param>
    public List<Row> Table(string command, string? name = null, int expect = 0) => Rows(Json(command, expect), name);

    public static List<Row> Rows(JsonElement answer, string? name = null) =>
        [
            .. (name is null ? answer : answer.GetProperty(name))
                .EnumerateArray()
                .Select(row => new Row(
                    row.EnumerateObject()
                        .ToDictionary(
                            cell => cell.Name,
                            cell =>
                                cell.Value.ValueKind is JsonValueKind.True or JsonValueKind.False
                                    ? cell.Value.GetRawText()
                                    : cell.Value.ToString()
                        )
                )),
        ];

    public void Dispose() => Directory.Delete(Folder, recursive: true);

    [GeneratedRegex("'(?<word>[^']*)'|\"(?<word>[^\"]*)\"|(?<word>\\S+)", RegexOptions.None, matchTimeoutMilliseconds: 5000)]
    private static partial Regex Word();
}
