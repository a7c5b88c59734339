using static EventLedger.Tests.TwoShares;

namespace EventLedger.Tests.Auditing;

/// <summary>On Tuesday A repays 4 and B pays a dividend of 2. On Wednesday A splits.</summary>
public sealed class ExplanationTests : IDisposable
{
    private readonly Desk desk = Launched();
    private readonly string repayment;

    public ExplanationTests()
    {
        repayment = desk.Json(
                $"action special-dividend A --ex-date {Tuesday} --amount 4 --id R --actor desk-two --reason 'Outside its policy'"
            )
            .GetProperty("position")
            .ToString();
        desk.Run($"action dividend B --ex-date {Tuesday} --amount 1.96 --id D");
        desk.Run($"action split A --ex-date {Wednesday} --new 2 --held 1 --id S");
        desk.Close(Tuesday, "A=105.8 B=98.04");
        desk.Close(Wednesday, "A=52.9 B=98.04");
    }

    public void Dispose() => desk.Dispose();

    [Fact]
    public void A_day_is_told_from_close_to_close()
    {
        var told = desk.Run($"explain TWO --date {Tuesday}").Prose;

        // A gains 980 and B loses 196 over 19.6: +50 and -10 points. B's dividend is those 10 points.
        string[] sentences =
        [
            $"Two shares (TWO) closed at 1040.00 on {Tuesday}: +40.00 points (+4.00%) from 1000.00 on {Monday}.",
            $"[event {repayment}; Europe 500 19-01, 6.2.1]",
            "The lines lose 400.00 EUR on 20000.00 EUR, so the divisor goes from 20 to 19.6.",
            "worth 20384.00 EUR. Divided by 19.6, that is 1040.",
            "Share A (A) moved it most, by +50.00 points.",
            "Gross level: 1000 x (1040 + 10) / 1000 = 1050.00.",
            "Net level: 1000 x (1040 + 8.5) / 1000 = 1048.50.",
            "Published as 1040.00 by operator",
        ];
        Assert.All(sentences, sentence => Assert.Contains(sentence, told, StringComparison.Ordinal));
        Assert.Equal(
            ["A 96 50", "B 100 -10"],
            desk.Table($"explain TWO --date {Tuesday}", "movers")
                .Select(row => row.Cells("instrument", "opening_price", "points"))
        );
    }

    [Fact]
    public void A_fallback_rate_is_named_as_a_deviation()
    {
        desk.Run($"enter rate --currency CHF --date {Wednesday} --per-eur 2");
        desk.Run($"action dividend B --ex-date {Thursday} --amount 3.92 --currency CHF");
        desk.Close(Thursday, "A=52.9");

        Assert.Equal(
            "fallback-rate CHF true",
            Assert.Single(desk.Table("explain TWO", "remarks")).Cells("kind", "subject", "deviation")
        );
        Assert.Equal("10", Assert.Single(desk.Table("explain TWO", "dividends"))["gross_points"]);
    }

    [Fact]
    public void The_journal_has_every_change_of_the_divisor()
    {
        string[] Journal(string options) =>
            [
                .. desk.Table($"divisors TWO {options}")
                    .Select(row => row.Cells("date", "cause", "divisor_before", "divisor_after")),
            ];

        Assert.Equal([$"{Monday} launch  20", $"{Tuesday} special-dividend 20 19.6"], Journal(""));
        Assert.Equal([$"{Wednesday} split 19.6 19.6"], Journal($"--all --from {Wednesday}"));
    }

    [Fact]
    public void The_history_of_an_instrument_has_every_change_of_its_holding()
    {
        desk.Import(
            (
                "composition.csv",
                $"index,date,instrument,shares,free_float,capping\nTWO,{Thursday},A,200,0.5,0.8\nTWO,{Friday},B,100,,"
            )
        );
        Array.ForEach([Thursday, Friday, "2024-05-13"], day => desk.Close(day, "A=50"));

        Assert.Equal(
            [$"{Monday} enters 100 1 1", $"{Wednesday} changes 200 1 1", $"{Friday} changes 200 0.5 0.8", "2024-05-13 leaves   "],
            desk.Table("history A", "history").Select(row => row.Cells("date", "change", "shares", "free_float", "capping"))
        );
    }

    [Fact]
    public void The_log_is_filtered()
    {
        Assert.Equal(
            $"{repayment} action Outside its policy",
            Assert.Single(desk.Table("log --by desk-two")).Cells("position", "command", "reason")
        );
        Assert.Equal(2, desk.Table("log --type actions --subject A").Count);
        Assert.Equal(
            [Tuesday, Wednesday],
            desk.Table($"log --type levels --subject two --from {Tuesday}").Select(row => row["date"])
        );
        Assert.Equal(["3", "4"], desk.Table("log --after 2 --limit 2").Select(row => row["position"]));
        Assert.Contains(
            "\"special-dividend\"",
            desk.Json($"event {repayment}").GetProperty("bytes").GetString(),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_composition_has_its_fixed_columns_and_keeps_a_formula_as_text()
    {
        desk.Run($"enter instrument --instrument B --name '=1+1' --currency EUR --market XAMS --country NL --date {Thursday}");
        desk.Close(Thursday, "A=150");

        Assert.Equal(
            "instrument,name,shares,free_float,capping,price,currency,weight\nA,Share A,200,1,1,150,EUR,0.75\nB,'=1+1,100,1,1,100,EUR,0.25\n",
            desk.Run($"composition TWO --date {Thursday} --format csv").Output
        );
    }
}
