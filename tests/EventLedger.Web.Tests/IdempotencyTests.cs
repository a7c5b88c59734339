using EventLedger.Testing;

namespace EventLedger.Web.Tests;

/// <summary>A complaint is used, because the same one can be recorded any number of times.</summary>
public sealed class IdempotencyTests(PostgresServer postgres)
{
    internal static string Complaint(string text) =>
        $$"""{"index":"TWO","date":"{{Monday}}","complainant":"A fund","text":"{{text}}"}""";

    [Theory]
    [InlineData("sqlite")]
    [InlineData("postgresql")]
    public async Task A_command_sent_to_two_nodes_at_once_and_again_after_a_restart_is_recorded_once(string store)
    {
        using var desk = Launched(ledger: store == "sqlite" ? null : postgres.NewLedger());
        Client clerk;
        Answer[] answers;
        await using (
            Site one = await Site.On(desk),
                other = await Site.On(desk)
        )
        {
            clerk = one.As("operator").Once("7f3a");
            Client[] both = [clerk, clerk with { Server = other.Stranger.Server }];
            answers = await Task.WhenAll(
                Enumerable.Range(0, 8).Select(at => both[at % 2].Post("complaints", Complaint("Too low")))
            );
        }
        await using var restarted = await Site.On(desk);
        var reordered = $$"""{ "text": "Too low", "complainant": "A fund", "date": "{{Monday}}", "index": "TWO" }""";
        answers = [.. answers, await (clerk with { Server = restarted.Stranger.Server }).Post("complaints", reordered)];

        var number = Assert.Single(desk.Table("complaint list"))["complaint"];
        Assert.All(answers, answer =>
            Assert.Equal(
                (number, desk.Position.Plain(), "2"),
                (answer.Is(200).Field("complaint"), answer.Field("position"), answer.Field("events"))
            )
        );
        Assert.Single(answers, answer => !answer.Json.GetProperty("fields").TryGetProperty("repeated", out _));
        desk.Run("verify");
    }

    [Fact]
    public async Task A_key_belongs_to_one_person_and_one_request_and_is_spent_only_by_a_record()
    {
        using var desk = Launched();
        await using var site = await Site.On(desk);
        var (clerk, approver) = (site.As("operator").Once("1"), site.As("approver").Once("1"));

        (await clerk.Post("complaints?dry_run=true", Complaint("Rehearsed"))).Is(200);
        (await clerk.Post("complaints", Complaint(""))).Is(422);
        (await clerk.Post("complaints", Complaint("First"))).Is(200);
        Assert.Equal("Idempotency-Key", (await clerk.Post("complaints", Complaint("Another"))).Is(422).Faulted);
        (await approver.Post("complaints", Complaint("Second"))).Is(200);
        Assert.Equal("Idempotency-Key", (await (clerk with { Headers = [] }).Once(new('k', 201)).Post("close")).Is(400).Faulted);

        Assert.Equal(["First", "Second"], desk.Table("complaint list").Select(row => row["text"]));
    }

    [Fact]
    public async Task An_upload_is_known_by_its_content_and_a_repeated_close_does_not_go_further()
    {
        using var desk = Launched();
        await using var site = await Site.On(desk);
        var clerk = site.As("operator");

        (await clerk.Once("a").Upload("imports", "files", Prices(Tuesday, "A=102"))).Is(200);
        Assert.Equal(
            "True",
            (await clerk.Once("a").Upload("imports", "files", Prices(Tuesday, "A=102"))).Is(200).Field("repeated")
        );
        (await clerk.Once("a").Upload("imports", "files", Prices(Tuesday, "A=103"))).Is(422);
        (await clerk.Once("b").Post($"close?through={Wednesday}")).Is(409);
        desk.Import(Prices(Wednesday, "A=104"));
        (await clerk.Once("b").Post($"close?through={Wednesday}")).Is(409);

        Assert.Equal([Monday, Tuesday], desk.Table("levels").Select(row => row["date"]));
    }

    [Fact]
    public async Task The_note_of_an_issued_key_does_not_hold_the_key()
    {
        using var desk = Launched();
        await using var site = await Site.On(desk);
        var administrator = site.As("administrator").Once("1");

        var secret = Assert.Single((await administrator.Post("access/people/administrator/keys")).Table("keys"))["key"][^64..];

        Assert.DoesNotContain(
            secret,
            (await administrator.Post("access/people/administrator/keys")).Is(200).Text,
            StringComparison.Ordinal
        );
        Assert.DoesNotContain(secret, (await administrator.Get("export")).Is(200).Text, StringComparison.Ordinal);
    }
}
