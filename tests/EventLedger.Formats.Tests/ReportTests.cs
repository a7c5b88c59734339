using System.Text;
using System.Text.Json;
using EventLedger.Formats.Reports;

namespace EventLedger.Formats.Tests;

public sealed class ReportTests
{
    private static readonly Report Lines = Report.Of(
        new(
            "lines",
            ["date", "name", new("price", 2), new("weight", Percent: true)],
            [
                [March28, "Alfa, \"A\"", -1.005m, 0.12345m],
                [April2, null, 1200m, null],
            ]
        )
    );

    private static string Text(Report report, ReportFormat format) => Encoding.UTF8.GetString(Written(report, format));

    private static Report Named(string name) =>
        Report.Of(
            new(
                "t",
                ["name"],
                [
                    [name],
                ]
            )
        );

    [Fact]
    public void CSV_keeps_every_digit() =>
        Assert.Equal(
            "date,name,price,weight\n2024-03-28,\"Alfa, \"\"A\"\"\",-1.005,0.12345\n2024-04-02,,1200,\n",
            Text(Lines, ReportFormat.Csv)
        );

    [Fact]
    public void JSON_keeps_every_digit()
    {
        using var json = JsonDocument.Parse(Text(Lines, ReportFormat.Json));

        Assert.Equal(-1.005m, json.RootElement[0].GetProperty("price").GetDecimal());
        Assert.Equal(JsonValueKind.Null, json.RootElement[1].GetProperty("name").ValueKind);
    }

    [Fact]
    public void A_table_rounds_halves_away_from_zero_and_aligns_numbers() =>
        Assert.Equal(
            """
            date        name         price  weight
            ----------  ---------  -------  ------
            2024-03-28  Alfa, "A"    -1.01  12.35%
            2024-04-02             1200.00

            """,
            Text(Lines, ReportFormat.Table)
        );

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("+1", "'+1")]
    [InlineData("-1+1", "'-1+1")]
    [InlineData("@SUM(A1)", "'@SUM(A1)")]
    [InlineData(" =1", "' =1")]
    [InlineData("a;=1", "\"a;=1\"")]
    public void Text_never_becomes_a_formula(string name, string inCsv)
    {
        var book = string.Concat(Unzip(Written(Named(name), ReportFormat.Xlsx)).Select(part => part.Text));

        Assert.Equal($"name\n{inCsv}\n", Text(Named(name), ReportFormat.Csv));
        Mentions(book, "t=\"inlineStr\"", $">{name}</t>");
        Assert.DoesNotContain("<f>", book, StringComparison.Ordinal);
    }

    [Fact]
    public void A_workbook_stores_dates_and_numbers_as_such() =>
        Mentions(
            Unzip(Written(Lines, ReportFormat.Xlsx))
                .Single(part => part.Name.EndsWith("sheet1.xml", StringComparison.Ordinal))
                .Text,
            "<v>45379</v>",
            "<v>-1.005</v>"
        );

    [Fact]
    public void Text_cannot_steer_the_terminal() =>
        Assert.Equal("name\n----\n?[2Ja b?\n", Text(Named("\u001B[2Ja\nb\u202E"), ReportFormat.Table));
}
