using EventLedger.Formats.Input;

namespace EventLedger.Tests;

public sealed class TradeReaderTests
{
    [Theory]
    [InlineData("2024-05-07T09:00:01+02:00", "09:00:01")]
    [InlineData("2024-05-07T07:00:01.25Z", "09:00:01.25")]
    [InlineData("2024-05-07T08:00:01.000000001+0100", "09:00:01.000000001")]
    [InlineData("2024-05-07T03:00-04", "09:00:00")]
    [InlineData("2024-05-07 09:00:01.5", "09:00:01.5")]
    [InlineData("09:00:01.5", "09:00:01.5")]
    [InlineData("2024-05-07T09:00:01.", null)]
    [InlineData("2024-05-07T09:00.5", null)]
    [InlineData("2024-05-07T09:00:01.0000000001", null)]
    [InlineData("07/05/2024 09:00:01", null)]
    [InlineData("9999-12-31T23:59:59-18:00", null)]
    [InlineData("2024-05-07", null)]
    public void A_time_is_read_as_Amsterdams(string text, string? time)
    {
        var reader = Of($"time,instrument,price\n{text},A,1");

        Assert.Equal(
            time is null ? null : $"2024-05-07 {time}",
            reader.TryRead(out var trade) ? $"{trade.At.Date.Iso()} {trade.At.TimeOfDay.Iso()}" : null
        );
        Assert.Equal(time is null ? "time" : null, reader.Problem?.Field);
    }

    [Fact]
    public void A_spreadsheets_file_is_read_by_its_header_and_across_buffers()
    {
        var reader = Of(
            "\uFEFFVolume;Price;\"Instrument\";Time\r\n\r\n"
                + string.Concat(Enumerable.Range(1, 9000).Select(n => $"7; {n.Plain()}.50 ;\"A\";09:00:00\r\n"))
        );

        var trades = new List<Trade>();
        while (reader.TryRead(out var trade))
            trades.Add(trade);

        Assert.Null(reader.Problem);
        Assert.Equal(
            Enumerable.Range(1, 9000).Select(n => ("A", n + 0.5m, n + 2)),
            trades.Select(trade => (trade.Instrument, trade.Price, trade.Line))
        );
    }

    [Theory]
    [InlineData("", "It is empty")]
    [InlineData("date,instrument,close", "does not name the columns")]
    [InlineData("time,instrument,price,price", "names one twice")]
    [InlineData("time;instrument;price\n09:00;A;1,5", "It is not a price")]
    [InlineData("time,currency,per_eur\n09:00,GBX,85", "GBP for pence")]
    public void What_cannot_be_read_is_refused(string text, string message)
    {
        var reader = Of(text);

        Assert.False(reader.TryRead(out _));
        Assert.Contains(message, reader.Problem!.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_line_without_an_end_is_refused_at_the_limit()
    {
        var reader = Of("time,instrument,price\n" + new string('9', 1 << 20));

        Assert.False(reader.TryRead(out _));
        Assert.StartsWith("trades.csv:2: The line is longer than 4096", reader.Problem!.ToString(), StringComparison.Ordinal);
    }

    private static TradeReader Of(string text) => new(new StringReader(text), "trades.csv", new(2024, 5, 7));
}
