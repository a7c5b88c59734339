using System.IO.Compression;
using System.Text;
using EventLedger.Formats.Reports;

namespace EventLedger.Formats.Tests;

internal static class Given
{
    public static readonly LocalDate March27 = new(2024, 3, 27);
    public static readonly LocalDate March28 = new(2024, 3, 28);
    public static readonly LocalDate April2 = new(2024, 4, 2);

    public static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    public static byte[] InCodePage(int page, string text) =>
        CodePagesEncodingProvider.Instance.GetEncoding(page)!.GetBytes(text);

    public static InputFile FileOf(string name, byte[] bytes) => new(name, bytes.Length, () => new MemoryStream(bytes));

    public static Delivery Read(string name, byte[] bytes, ReadOptions? options = null) =>
        DeliveryReader.Read([FileOf(name, bytes)], options ?? new());

    public static Delivery Read(string name, string text, ReadOptions? options = null) => Read(name, Utf8(text), options);

    /// <summary>The facts and then the closes of a delivery that has no problem.</summary>
    public static List<IFact> Facts(this Delivery delivery)
    {
        Assert.Empty(delivery.Problems);
        var closes = delivery
            .Files.SelectMany(file => file.Closes)
            .SelectMany(day => Enumerable.Range(0, day.Count).Select(day.At));
        return [.. delivery.Files.SelectMany(file => file.Facts).Select(read => read.Fact), .. closes];
    }

    public static ClosingPrice Close(LocalDate day, string id, decimal close, decimal? volume = null) =>
        new(day, id, close, volume);

    public static void Holds(this Delivery delivery, params IFact[] facts) => Assert.Equal(facts, delivery.Facts());

    public static void IsRefused(this Delivery delivery, params string[] words) =>
        Mentions(string.Join('\n', delivery.Problems), words);

    public static void Warns(this Delivery delivery, params string[] words) =>
        Mentions(string.Join('\n', delivery.Warnings), words);

    public static void Mentions(string text, params string[] words) =>
        Assert.All(words, word => Assert.Contains(word, text, StringComparison.Ordinal));

    public static string With(this string text, string old, string replacement) =>
        text.Replace(old, replacement, StringComparison.Ordinal);

    public static byte[] Zip(params IEnumerable<(string Name, byte[] Bytes)> entries)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in entries)
            {
                using var entry = zip.CreateEntry(name, CompressionLevel.Fastest).Open();
                entry.Write(content);
            }
        }
        return bytes.ToArray();
    }

    public static List<(string Name, string Text)> Unzip(byte[] bytes)
    {
        using var zip = new ZipArchive(new MemoryStream(bytes));
        return [.. zip.Entries.Select(entry => (entry.FullName, new StreamReader(entry.Open()).ReadToEnd()))];
    }

    public static byte[] Written(Report report, ReportFormat format)
    {
        using var output = new MemoryStream();
        ReportWriter.Write(report, format, output);
        return output.ToArray();
    }

    /// <summary>A workbook whose dates and numbers are stored as such. The first row of each sheet is text.</summary>
    public static byte[] Workbook(params (string Name, object?[][] Rows)[] sheets)
    {
        var tables = sheets.Select(sheet => new Table(
            sheet.Name,
            [.. sheet.Rows[0].Select(name => new Column((string?)name ?? ""))],
            sheet.Rows[1..]
        ));
        return Written(new() { Tables = [.. tables] }, ReportFormat.Xlsx);
    }
}
