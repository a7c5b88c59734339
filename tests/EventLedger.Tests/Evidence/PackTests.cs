using static EventLedger.Tests.TwoShares;

namespace EventLedger.Tests.Evidence;

public sealed class PackTests(Story story) : IClassFixture<Story>
{
    [Fact]
    public void The_pack_has_each_version_and_the_verifier_says_what_it_has_not_shown()
    {
        var ran = story.Pack.Verify();

        Assert.Equal(0, ran.Status);
        Assert.Contains("WHO SIGNED IT", ran.Output.Split("Not shown:")[1], StringComparison.Ordinal);
        Assert.Equal(["1000.00", "1100.00", "1050.00", "1050.00", "1000.00"], story.Pack.Column("results/levels.csv", "level"));
        Assert.Equal(
            ["official", "superseded", "official", "official", "official"],
            story.Pack.Column("results/levels.csv", "status")
        );
        Assert.Equal(["19"], story.Pack.Column("results/divisor-changes.csv", "divisor_after"));
    }

    [Theory]
    [InlineData("restatements", "supervisor Fifty points is material")]
    [InlineData("restatements", "2024-05-08 1 1,100.00")]
    [InlineData("restatements", "2 1,050.00 -50.00")]
    [InlineData("methodology", "Europe 500 19-01 the start operator")]
    [InlineData("divisor", "Price 100 - 10 = 90. Europe 500 19-01, 6.2.1; event")]
    [InlineData("judgements", "amount 10. operator Paid from a disposal")]
    [InlineData("disregarded", "Close of A on 2024-05-08: 109")]
    [InlineData("disregarded", "operator The exchange corrected it")]
    [InlineData("deviations", "2024-05-09 Carried price A had no close on 1 day, so its close of 2024-05-08 was used")]
    [InlineData("inputs", "prices-2024-05-09.csv")]
    [InlineData("people", "compliance complaint investigate, complaint resolve 2")]
    [InlineData("complaints", "compliance It is restated")]
    [InlineData("documents", "the letter.txt")]
    public void The_report_tells_the_story(string section, string text) =>
        Assert.Contains(text, story.Pack.Section(section), StringComparison.Ordinal);

    [Fact]
    public void A_users_text_stays_text_in_the_report_and_in_a_spreadsheet()
    {
        Assert.DoesNotContain("<script", story.Pack["report.html"], StringComparison.Ordinal);
        Assert.Contains(Story.Hostile, story.Pack.Section("complaints"), StringComparison.Ordinal);
        Assert.Equal(["'" + Story.Hostile], story.Pack.Column("records/complaint-received.csv", "text"));
    }

    [Fact]
    public void A_pack_as_known_earlier_has_nothing_later_and_is_the_same_each_time()
    {
        var arguments = $"TWO --known-at {story.BeforeCorrection.Plain()}";
        var pack = PackFile.Make(story.Desk, arguments).Verified();
        var bytes = File.ReadAllBytes(story.Desk.PathOf("pack.zip"));
        PackFile.Make(story.Desk, arguments);

        Assert.Equal(["1000.00", "1000.00", "1100.00"], pack.Column("results/levels.csv", "level"));
        Assert.DoesNotContain("corrected it", pack["evidence/events.jsonl"], StringComparison.Ordinal);
        Assert.Equal(bytes, File.ReadAllBytes(story.Desk.PathOf("pack.zip")));
    }

    [Fact]
    public void A_late_day_starts_from_the_day_before_and_leaves_the_rest_of_history_out()
    {
        var pack = PackFile.Make(story.Desk, $"TWO --from {Friday}").Verified();

        Assert.Equal([Thursday, Friday], pack.Column("inputs/closes.csv", "date").Distinct());
        Assert.DoesNotContain("complaint-received", pack["evidence/events.jsonl"], StringComparison.Ordinal);
    }

    [Fact]
    public void A_half_day_is_calculated_and_of_the_intraday_events_only_the_decisions_are_kept()
    {
        using var desk = Launched();
        var day = new LocalDate(2024, 5, 7);
        IntradayPublished Tick(int minute) =>
            new(
                day,
                new(9, minute),
                "",
                "l",
                [
                    [1000.00m, 1000.00m, 1000.00m],
                ]
            );
        void Record(params ILedgerEvent[] events)
        {
            using var store = new Log.Sqlite.SqliteEventStore(desk.Ledger);
            var log = Log.EventLog.Open(store);
            Array.ForEach(events, data => log.Stage(data, reason: data is IntradayControlled ? "The feed failed" : null));
            Assert.True(log.TryCommit(new("operator", "intraday"), desk.Clock.GetCurrentInstant()));
        }
        Record(
            new Recorded<Holiday>([new("euronext", day, new(14, 5))]),
            Tick(1),
            Tick(2),
            new IntradayControlled(day, new(9, 3), Intervention.Suspend)
        );
        desk.Close(Tuesday, "A=110");
        Record(Tick(4), Tick(5));

        var pack = PackFile.Make(desk, "TWO").Verified();

        Assert.DoesNotContain("intraday-published", pack.Column("records/events.csv", "type"));
        Assert.Contains(
            "Suspended the intraday levels on 2024-05-07, from 09:03:00 in Amsterdam. operator The feed failed",
            pack.Section("judgements"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_readers_own_key_and_checkpoint_are_checked()
    {
        using var stranger = Launched();
        string KeyOf(Desk desk) => desk.Json("key show").GetProperty("key").GetString()!;
        var pack = PackFile.Make(story.Desk, $"TWO --from {Friday} --checkpoint '{story.Kept}'");
        var lines = File.ReadAllLines(story.Kept);
        var forked = stranger.Write("forked.txt", $"{lines[0]}\n{lines[1]}\n{Convert.ToBase64String(new byte[32])}");

        var ran = pack.Verify("--key", KeyOf(story.Desk), "--checkpoint", story.Kept);

        Assert.Equal(0, ran.Status);
        Assert.DoesNotContain("WHO SIGNED IT", ran.Output, StringComparison.Ordinal);
        Assert.Contains($"extends the checkpoint of {lines[1]} events", ran.Output, StringComparison.Ordinal);
        pack.Fails("not your key", "--key", KeyOf(stranger));
        pack.Fails("it was rewritten", "--checkpoint", forked);
    }

    [Theory]
    [InlineData("TWX", "Did you mean TWO")]
    [InlineData("TWO --from 2024-06-01", "no published level in that period")]
    [InlineData("TWO --from 2024-05-09 --to 2024-05-08", "before the first day")]
    [InlineData("TWO --checkpoint nowhere.txt", "cannot be read")]
    public void A_refused_pack_leaves_no_file(string arguments, string text)
    {
        var path = story.Desk.PathOf("refused.zip");

        Assert.Contains(text, story.Desk.Refused($"reconstruct {arguments} --out '{path}'"), StringComparison.Ordinal);
        Assert.Empty(Directory.GetFiles(story.Desk.Folder, "refused*"));
    }
}
