using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace EventLedger.Formats.Input;

/// <summary>A TOML file's values under their dotted names. The syntax tree is used, because the model reads decimals through double.</summary>
internal sealed class TomlKeys
{
    private readonly Dictionary<string, (ValueSyntax? Value, int Line)> entries = [];
    private readonly List<string> asked = [];
    private readonly HashSet<string> refused = [];
    private readonly Findings findings;

    public TomlKeys(string text, Findings findings)
    {
        this.findings = findings;
        CheckNesting(text);
        var document = SyntaxParser.Parse(text);
        if (document.Diagnostics.FirstOrDefault(found => found.Kind == DiagnosticMessageKind.Error) is { } error)
            throw new UnreadableException(
                $"It is not valid TOML: {string.Concat(error.Message.Take(200).Select(c => char.IsControl(c) ? ' ' : c)).TrimEnd('.')}",
                "Write each line as key = \"text\", with each key once",
                error.Span.Start.Line + 1
            );
        Add("", document.KeyValues);
        foreach (var table in document.Tables)
            Add(NameOf(table.Name) + ".", table.Items);
    }

    public IEnumerable<string> Names => entries.Keys;

    public bool IsRefused(string? key) => key is not null && refused.Contains(key);

    public int LineOf(string? key) => key is not null && entries.TryGetValue(key, out var entry) ? entry.Line : 0;

    public void Refuse(string key, string fault, string remedy, string? value = null)
    {
        refused.Add(key);
        findings.Add(new(fault, remedy, key, value), LineOf(key));
    }

    public void RefuseOthers()
    {
        foreach (var key in entries.Keys.Except(asked))
            Refuse(
                key,
                "There is no such key",
                Spelling.Nearest(key, asked) is { } meant
                    ? $"Write {meant}, if that is meant"
                    : $"The keys are {string.Join(", ", asked.Select(name => name.Split('.')[0]).Distinct())}"
            );
    }

    public string? Text(string key, bool required = false) =>
        Read(key, required, value => (value as StringValueSyntax)?.Value?.Trim(), "It is not text", "Put it in quotes");

    /// <summary>Text, or a number as it is written: version 2.10 is not version 2.1.</summary>
    public string? Label(string key) => Read(key, required: true, Literal, "It is not text", "Put it in quotes");

    public string[]? Texts(string key) =>
        Read(
            key,
            required: false,
            value =>
                value is ArraySyntax array && array.Items.All(item => item.Value is StringValueSyntax)
                    ? array.Items.Select(item => Literal(item.Value!) ?? "").ToArray()
                    : null,
            "It is not a list of texts",
            "Write it as [\"XAMS\", \"XBRU\"]"
        );

    public LocalDate? Date(string key) =>
        (LocalDate?)
            Read<object>(
                key,
                required: true,
                value => DateText.Iso(Literal(value)),
                "It is not a date",
                "Write it as 2024-06-24"
            );

    public decimal? Number(string key) =>
        (decimal?)
            Read<object>(
                key,
                required: true,
                value => NumberOf(value),
                "It is not a number that can be kept exactly",
                "Write it as 30, 0.15, \"15%\", true or false"
            );

    private static decimal? NumberOf(ValueSyntax value)
    {
        if (value is BooleanValueSyntax flag)
            return flag.Value ? 1 : 0;
        var text = Literal(value)?.Replace("_", "", StringComparison.Ordinal) ?? "";
        var percent = text.EndsWith('%');
        var fault = NumberText.Read(
            percent ? text.AsSpan()[..^1].TrimEnd() : text,
            '.',
            grouped: false,
            percent ? -2 : 0,
            out var number,
            exponents: true
        );
        return fault == NumberFault.None ? number : null;
    }

    private static string? Literal(ValueSyntax value) =>
        value switch
        {
            StringValueSyntax text => text.Value?.Trim(),
            IntegerValueSyntax number => number.Token?.Text,
            FloatValueSyntax number => number.Token?.Text,
            DateTimeValueSyntax date => date.Token?.Text,
            _ => null,
        };

    private T? Read<T>(string key, bool required, Func<ValueSyntax, T?> convert, string fault, string remedy)
        where T : class
    {
        asked.Add(key);
        if (entries.GetValueOrDefault(key).Value is not { } value)
        {
            if (required)
                Refuse(key, "It is missing", $"Add a line {key} = …, above any [table]");
            return null;
        }
        var converted = convert(value);
        if (converted is null)
            Refuse(key, fault, remedy, Literal(value));
        return converted;
    }

    private void Add(string prefix, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (var pair in pairs)
        {
            var (name, line) = (prefix + NameOf(pair.Key), pair.Span.Start.Line + 1);
            if (pair.Value is InlineTableSyntax inner)
                Add(name + ".", inner.Items.Select(item => item.KeyValue).OfType<KeyValueSyntax>());
            else if (!entries.TryAdd(name, (pair.Value, line)))
                findings.Add(new($"It is already on line {LineOf(name).Plain()}", "Keep one", name), line);
        }
    }

    private static string NameOf(KeySyntax? key) =>
        key is null
            ? ""
            : string.Join(
                '.',
                key.DotKeys.Select(dotted => dotted.Key)
                    .Prepend(key.Key)
                    .Select(part => part is StringValueSyntax quoted ? quoted.Value : (part as BareKeySyntax)?.Key?.Text)
            );

    /// <summary>The parser recurses, so depth is limited before it starts. Brackets in texts count too, which does no harm.</summary>
    private static void CheckNesting(string text)
    {
        var depth = 0;
        foreach (var c in text)
        {
            depth = Math.Max(
                0,
                depth
                    + (
                        c is '[' or '{' ? 1
                        : c is ']' or '}' ? -1
                        : 0
                    )
            );
            if (depth > Limits.Nesting)
                throw new UnreadableException($"Brackets are nested more than {Limits.Nesting.Plain()} deep", "Use dotted keys");
        }
    }
}
