using EventLedger.Log;
using EventLedger.Log.Sqlite;
using EventLedger.Tests.Evidence;
using static EventLedger.Tests.TwoShares;

namespace EventLedger.Tests;

public sealed class IntradayPackTests
{
    [Fact]
    public void A_pack_holds_the_ticks_and_the_reasons_and_the_verifier_recalculates_them()
    {
        using var desk = Trading.Family("XAMS", "AEX", "AEXDI").EndingAt("13:01");
        desk.Import(
            ("actions.csv", $"id,type,instrument,ex_date,amount\nd,dividend,A,{Tuesday},2"),
            Prices(Tuesday, "A=98 C=50")
        );
        desk.Run("live indicative AEX --at 10:00 --until 10:01 --reason 'Two markets disagree'");
        desk.Run("live suspend --at 11:00 --until 11:01 --reason 'The feed is down'");
        desk.Play("09:30", "09:00:01 A 98.5", "09:04:00 B 100.25", "09:10:00 A 98.7", "09:10:20 B 101", "09:10:00 A 98.7 yes");
        desk.Run($"action split C --ex-date {Tuesday} --new 2 --held 1");
        desk.Run(desk.Playing("10:00:00 C 60", "10:00:30 C 50"));

        var pack = PackFile.Make(desk, $"AEXDI --from {Tuesday} --intraday").Verified();

        // A tick every 15 seconds for 4 hours and a minute, less the 4 that were suspended, and the dividend points once.
        Assert.Equal(964 - 4 + 1, pack.Column("results/intraday.csv", "level").Count);
        Assert.Contains(
            "09:05:00,AEX,",
            pack["results/intraday.csv"].Split('\n').Single(row => row.Contains(",opening,989.75,", StringComparison.Ordinal)),
            StringComparison.Ordinal
        );
        Assert.Contains("Two markets disagree", pack.Section("judgements"), StringComparison.Ordinal);
        Assert.Contains("14.000 13:00:00", pack.Section("intraday"), StringComparison.Ordinal);
        pack.Copy()
            .Replace("results/intraday.csv", ",opening,989.75,", ",opening,989.76,")
            .SignedAgain()
            .Fails("level should be");
        pack.Copy().WithoutEvents("\"time\":\"12:00:00\"").SignedAgain().Fails("was left out");
        Assert.DoesNotContain("results/intraday.csv", PackFile.Make(desk, "AEX").Verified().Names);
    }

    [Fact]
    public void Ticks_in_another_currency_and_before_a_restatement_in_mid_day_are_recalculated()
    {
        using var desk = Launched().EndingAt("09:01", Wednesday);
        desk.Import(
            ("composition.csv", $"index,date,instrument,shares\nTWO,{Tuesday},A,100\nTWO,{Tuesday},U,100"),
            Prices(Tuesday, "A=100 U=125")
        );
        desk.Run("close");
        desk.Play("09:00:15", $"{Wednesday}T09:00:01 EUR/USD 1");
        desk.Run($"enter close --instrument B --date {Tuesday} --close 120 --correct --reason Typo");
        desk.Run($"restate --from {Tuesday} --reason Typo");
        desk.Import(Prices(Wednesday, "A=100 U=125"));
        desk.Run(desk.Playing($"{Wednesday}T09:00:31 U 100"));

        var pack = PackFile.Make(desk, $"TWO --from {Wednesday} --intraday").Verified();

        Assert.Equal(["1000.00", "1125.00", "1237.50", "1100.00"], pack.Column("results/intraday.csv", "level"));
    }

    [Fact]
    public void A_tick_that_does_not_follow_from_its_prices_gets_no_pack()
    {
        using var desk = Launched();
        desk.Play("09:00:00", "09:00:00 A 102");
        using (var store = new SqliteEventStore(desk.Ledger))
        {
            var log = EventLog.Open(store);
            log.Stage(
                new IntradayPublished(
                    new(2024, 5, 7),
                    new(9, 0, 15),
                    "",
                    "l",
                    [
                        [1011, 1011, 1011],
                    ]
                )
            );
            Assert.True(log.TryCommit(new("operator", "live"), desk.Clock.GetCurrentInstant()));
        }
        desk.Close(Tuesday, "A=102");

        Assert.Contains(
            "replays as live 1010.00",
            desk.Refused($"reconstruct TWO --intraday --out '{desk.PathOf("pack.zip")}'"),
            StringComparison.Ordinal
        );
    }
}
