using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;

namespace EventLedger.Formats.Reports;

internal static class JsonReport
{
    private const int FlushAfterBytes = 1 << 16;

    private static readonly JsonWriterOptions Options = new()
    {
        Indented = true,
        NewLine = "\n",
        // Letters of any script stay readable. What has a meaning in HTML is still escaped.
        Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
    };

    public static void Write(Report report, Stream output)
    {
        using (var json = new Utf8JsonWriter(output, Options))
        {
            if (report is { Summary.Count: 0, Fields.Count: 0, Tables: [var only] })
                WriteTable(only, json);
            else
                WriteObject(report, json);
        }
        output.Write("\n"u8);
        output.Flush();
    }

    private static void WriteObject(Report report, Utf8JsonWriter json)
    {
        json.WriteStartObject();
        if (report.Summary.Count > 0)
        {
            json.WriteStartArray("summary");
            foreach (var sentence in report.Summary)
                json.WriteStringValue(sentence);
            json.WriteEndArray();
        }
        foreach (var field in report.Fields)
        {
            json.WritePropertyName(field.Column.Name);
            WriteCell(field.Value, json);
        }
        foreach (var table in report.Tables)
        {
            json.WritePropertyName(table.Name);
            WriteTable(table, json);
        }
        json.WriteEndObject();
    }

    private static void WriteTable(Table table, Utf8JsonWriter json)
    {
        var names = table.Columns.Select(column => JsonEncodedText.Encode(column.Name, Options.Encoder)).ToArray();
        json.WriteStartArray();
        foreach (var row in table.Rows)
        {
            json.WriteStartObject();
            for (var at = 0; at < names.Length; at++)
            {
                json.WritePropertyName(names[at]);
                WriteCell(row[at], json);
            }
            json.WriteEndObject();
            if (json.BytesPending > FlushAfterBytes)
                json.Flush();
        }
        json.WriteEndArray();
    }

    private static void WriteCell(object? cell, Utf8JsonWriter json)
    {
        switch (cell)
        {
            case null:
                json.WriteNullValue();
                break;
            case bool flag:
                json.WriteBooleanValue(flag);
                break;
            case int number:
                json.WriteNumberValue(number);
                break;
            case long number:
                json.WriteNumberValue(number);
                break;
            case decimal number:
                json.WriteNumberValue(number);
                break;
            default:
                json.WriteStringValue(ReportWriter.Plain(cell));
                break;
        }
    }
}
