using static EventLedger.Tests.TwoShares;

namespace EventLedger.Tests.Auditing;

/// <summary>The ledger runs through a month's end, so that it has a snapshot, and has one restatement.</summary>
public sealed class VerificationTests : IDisposable
{
    private readonly Desk desk = Launched();

    public VerificationTests()
    {
        var days = new TradingCalendar("euronext", new HashSet<LocalDate>()).Days(new(2024, 5, 6), new(2024, 6, 4));
        desk.Import(days.Select(day => Prices(day.Iso(), "A=110")));
        desk.Run("close");
        desk.Run("enter close --instrument A --date 2024-06-03 --close 120 --correct --reason Corrected");
        desk.Run("restate --from 2024-06-03 --reason Corrected");
    }

    public void Dispose() => desk.Dispose();

    private string Fault(string? ledger = null) => desk.Run($"verify --ledger '{ledger ?? desk.Ledger}'", expect: 1).Error;

    private string PositionOf(string type, string day) => desk.Table($"log --type {type} --from {day} --to {day}")[0]["position"];

    [Fact]
    public void Every_version_of_every_level_is_reproduced()
    {
        // 20 trading days from 6 May, 2 in June, and those 2 again.
        Assert.Equal(24, desk.Json("verify").GetProperty("levels").GetInt32());
        desk.Run($"verify --ledger '{Forger.Rewrite(desk, data => data)}'");
    }

    [Fact]
    public void A_forged_level_with_sound_hashes_is_named_by_position_index_day_and_figure()
    {
        var forged = Forger.Rewrite(desk, data =>
            data is LevelsPublished published && published.Date == new LocalDate(2024, 5, 8)
                ? published with
                {
                    Levels = [published.Levels[0] with { Gross = 1051 }],
                }
                : data
        );

        Assert.Contains(
            $"Position {PositionOf("levels", Wednesday)}: the gross level of TWO on {Wednesday} was published as 1051, but replays as 1050",
            Fault(forged),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "replays as 1050",
            desk.Run($"explain TWO --date {Wednesday} --ledger '{forged}'", expect: 2).Error,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void The_status_of_a_ledger_that_does_not_replay_says_so()
    {
        var forged = Forger.Rewrite(desk, data =>
            data is Recorded<Launch> launch ? new Recorded<Launch>([launch.Facts[0] with { Level = 999 }]) : data
        );

        Assert.Contains(
            "replays as 999",
            Assert.Single(desk.Table($"status --ledger '{forged}'", "attention"))["what"],
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_forged_close_with_sound_hashes_is_found() =>
        Assert.Contains(
            $"the level of TWO on {Wednesday} was published as 1050, but replays as 1000",
            Fault(
                Forger.Rewrite(desk, data =>
                    data is ClosesRecorded { Date: { Month: 5, Day: 8 } } closes ? closes with { Closes = [100, 100] } : data
                )
            ),
            StringComparison.Ordinal
        );

    [Fact]
    public void A_superseded_level_is_checked_too() =>
        Assert.Contains(
            "the level of TWO on 2024-06-03 was published as 1100",
            Fault(
                Forger.Rewrite(desk, data =>
                    data is LevelsPublished { Date: { Month: 6, Day: 3 }, Restatement: null } old
                        ? old with
                        {
                            Levels = [old.Levels[0] with { Level = 1100 }],
                        }
                        : data
                )
            ),
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData(5, 8, false, "not its next trading day")]
    [InlineData(6, 4, true, "not every day")]
    public void A_day_that_was_left_out_is_found(int month, int day, bool restated, string fault) =>
        Assert.Contains(
            fault,
            Fault(
                Forger.Rewrite(desk, data =>
                    data is LevelsPublished one
                    && one.Date == new LocalDate(2024, month, day)
                    && one.Restatement is not null == restated
                        ? null
                        : data
                )
            ),
            StringComparison.Ordinal
        );

    [Fact]
    public void An_event_that_no_command_would_let_in_is_a_difference_and_no_crash() =>
        Assert.Contains(
            "without describing it",
            Fault(Forger.Rewrite(desk, data => data is Recorded<InstrumentProfile> ? null : data)),
            StringComparison.Ordinal
        );

    [Fact]
    public void A_changed_snapshot_changes_no_answer_and_is_reported_until_it_is_rebuilt()
    {
        var answer = desk.Run("composition TWO --date 2024-06-04").Output;
        Forger.Sql(desk.Ledger, "UPDATE snapshots SET state = CAST(substr(state, 1, length(state) - 3) || x'6f0100' AS BLOB)");

        Assert.Equal(answer, desk.Run("composition TWO --date 2024-06-04").Output);
        Assert.Matches("snapshot of TWO.*rebuild", Fault());
        desk.Run("rebuild");
        desk.Run("verify");
    }

    [Fact]
    public void An_export_restores_with_the_same_root_and_a_changed_or_shortened_one_is_refused()
    {
        var (file, copy) = (desk.PathOf("log.jsonl"), $"--ledger '{desk.PathOf("copy.db")}'");
        var root = desk.Json($"export --out '{file}'").GetProperty("root").GetString();
        var lines = File.ReadAllLines(file);
        var changed = desk.Write(
            "changed.jsonl",
            string.Join('\n', lines).Replace("Share B", "Share X", StringComparison.Ordinal)
        );
        var shortened = desk.Write("short.jsonl", string.Join('\n', lines[..^3]));

        Assert.Contains("changed", desk.Run($"restore '{changed}' {copy}", expect: 2).Error, StringComparison.Ordinal);
        Assert.Contains(
            "shorter",
            desk.Run($"restore '{shortened}' --root {root} {copy}", expect: 2).Error,
            StringComparison.Ordinal
        );
        desk.Run($"restore '{file}' --root {root} {copy}");
        Assert.Equal(
            desk.Json("status").GetProperty("root").GetString(),
            desk.Json($"status {copy}").GetProperty("root").GetString()
        );
        Assert.Contains("already has events", desk.Refused($"restore '{file}'"), StringComparison.Ordinal);
        Assert.Contains("database", desk.Refused($"export --out '{desk.Ledger}'"), StringComparison.Ordinal);
    }
}
