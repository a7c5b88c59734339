using static EventLedger.Testing.Notices;
using static EventLedger.Tests.TwoShares;

namespace EventLedger.Tests.Intake;

public sealed class ProposalTests : IDisposable
{
    private const string ExTuesday = "98A::XDTE//20240507";

    private readonly Desk desk = new();

    public ProposalTests()
    {
        const string instruments =
            $"instrument,name,currency,market,country,isin\nA,Share A,EUR,XAMS,NL,{Alfa}\nB,Share B,EUR,XAMS,NL,";
        desk.Import(Files().Select(file => file.Name == "instruments.csv" ? (file.Name, instruments) : file));
        desk.Run("close");
    }

    public void Dispose() => desk.Dispose();

    private static string Dividend(
        string rate = "2,",
        string function = "NEWM",
        string sender = "BANKNL2A",
        string details = ExTuesday,
        string general = ""
    ) => Mt564("DVCA", details, Option($"92F::GRSS//EUR{rate}"), function, sender, general: general);

    private Ran Receive(params string[] messages) => desk.Import(messages.Select((text, at) => ($"m{at.Plain()}.txt", text)));

    private string Statuses(string options = "--all") =>
        string.Join(
            ", ",
            desk.Table($"proposal list {options}").Select(row => row.Cells("proposal", "status")).Order(StringComparer.Ordinal)
        );

    private string Actions() =>
        string.Join("; ", desk.Table("action list --instrument A").Select(row => row.Cells("type", "ex_date", "terms")));

    [Fact]
    public void A_message_changes_nothing_until_it_is_confirmed()
    {
        Receive(Dividend());
        Assert.Equal(("P1 ready", ""), (Statuses(), Actions()));

        desk.Run("proposal confirm P1");
        desk.Close(Tuesday, "A=98");

        Assert.Equal(("P1 confirmed", ""), (Statuses(), Statuses("")));
        Assert.Equal("990.00 998.50 1000.00", desk.Levels(Tuesday));
        desk.Run("verify");
    }

    [Fact]
    public void The_original_is_kept_as_evidence()
    {
        Receive(Dividend());

        Assert.Equal(
            Dividend(),
            string.Join('\n', desk.Table("proposal show P1 --original", "originals").Select(row => row["text"]))
        );
        Assert.Equal("operator m0.txt", Assert.Single(desk.Table("proposal show P1", "history")).Cells("actor", "source"));
    }

    [Fact]
    public void A_repeat_adds_nothing()
    {
        Receive(Dividend());
        desk.Run("proposal confirm P1");
        var position = desk.Position;

        Receive(Dividend().ReplaceLineEndings("\r\n"), Dividend(function: "RMDR")).Prose.Mentions("0 new messages and 2 repeats");
        desk.Run("proposal confirm P1");

        Assert.Equal(position, desk.Position);
    }

    [Fact]
    public void A_replacement_updates_it_and_an_old_message_does_not_undo_that()
    {
        var (first, second) = (
            Dividend("3,", "REPL", general: "98C::PREP//20240502090000"),
            Dividend("2,5", "REPL", general: "98C::PREP//20240502100000")
        );
        Receive(second, Dividend());
        Receive(first).Prose.Mentions("another message prevails");

        Assert.Equal("P1 amount 2.5, currency EUR", Assert.Single(desk.Table("proposal list --all")).Cells("proposal", "terms"));
    }

    [Fact]
    public void A_cancellation_withdraws_that_senders_proposal_in_either_standard()
    {
        Receive(Dividend(), Seev031("SPLF"));
        Receive(Seev039("SPLF"));
        Assert.Equal("P1 ready, P2 withdrawn", Statuses());

        Receive(Seev039("DVCA", "BANKNL2A"));
        Assert.Equal("P1 withdrawn, P2 withdrawn", Statuses());
        desk.Refused("proposal confirm P1").Mentions("cancelled");
    }

    [Fact]
    public void A_notice_that_arrives_after_its_cancellation_stays_withdrawn()
    {
        Receive(Mt564("DVCA", function: "WITH")).Prose.Mentions("no notice was received");
        Receive(Dividend());

        Assert.Equal("P1 withdrawn", Statuses());
    }

    [Fact]
    public void A_change_after_confirming_amends_only_what_changed()
    {
        Receive(Dividend(details: "98B::XDTE//UKWN 22F::DIVI//SPEC"));
        desk.Run($"proposal confirm P1 --type special-dividend --ex-date {Tuesday}");

        Receive(Dividend("4,", "REPL", details: "98B::XDTE//UKWN 22F::DIVI//SPEC"))
            .Error.Mentions("P1: The sender changed amount");
        Assert.Equal(("P1 changed", $"special-dividend {Tuesday} amount 2, currency EUR"), (Statuses(), Actions()));
        desk.Refused("proposal confirm P1").Mentions("amount 2 becomes 4");
        desk.Run("proposal confirm P1 --reason Final");

        Assert.Equal(("P1 confirmed", $"special-dividend {Tuesday} amount 4, currency EUR"), (Statuses(), Actions()));
    }

    [Theory]
    [InlineData("action withdraw A-dividend-2024-05-07", "P1 withdrawn", 0)]
    [InlineData("proposal reject P1", "P1 rejected", 1)]
    public void A_cancellation_after_confirming_waits_for_a_person(string decision, string status, int actions)
    {
        Receive(Dividend());
        desk.Run("proposal confirm P1");
        Receive(Dividend(function: "CANC")).Error.Mentions("still recorded");
        Assert.Equal("P1 cancelled", Statuses(""));

        desk.Run($"{decision} --reason Checked");

        Assert.Equal((status, actions), (Statuses(), desk.Table("action list").Count));
    }

    [Fact]
    public void Senders_that_disagree_are_shown_side_by_side_and_one_event_counts_once()
    {
        Receive(Dividend(), Dividend("2,2", sender: "BANKFRPP")).Error.Mentions("BANKFRPP (P2) differs on amount");

        var differing = Assert.Single(desk.Table("proposal show P1", "terms"), row => row["differs"] == "true");
        Assert.Equal("amount 2 2.2", differing.Cells("term", "P1 BANKNL2A", "P2 BANKFRPP"));
        desk.Refused("proposal confirm P1").Mentions("--reason", "differs on amount");
        desk.Run("proposal confirm P1 --reason 'As the issuer says'");
        desk.Refused("proposal confirm P2 --reason Too").Mentions("same event", "--id A-dividend-2024-05-07");
        desk.Run("proposal confirm P2 --id A-dividend-2024-05-07 --reason 'Raised after all'");

        Assert.Equal($"dividend {Tuesday} amount 2.2, currency EUR", Actions());
    }

    [Fact]
    public void Senders_that_agree_in_other_words_give_one_action()
    {
        Receive(
            Mt564("SPLF", ExTuesday, Option("92D::NEWO//10,/5,")),
            Mt564("SPLF", ExTuesday, Option("92D::ADEX//1,/1,"), sender: "BANKFRPP")
        );
        desk.Run("proposal confirm P1");
        Assert.Equal("P1 confirmed, P2 already-recorded", Statuses());

        desk.Run("proposal confirm P2");
        desk.Close(Tuesday, "A=50");

        Assert.Equal("A=200 B=100", desk.Shares(Tuesday));
    }

    [Fact]
    public void An_action_entered_by_hand_is_held_against_the_message()
    {
        desk.Run($"action dividend A --ex-date {Tuesday} --amount 2.00");
        Receive(Dividend());
        Assert.Equal("P1 already-recorded", Statuses());

        Receive(Dividend(function: "REPL", details: "98A::XDTE//20240508"));
        Assert.Equal("P1 disputed", Statuses());
    }

    [Fact]
    public void A_rejection_holds_until_the_terms_change_and_ends_a_dispute()
    {
        Receive(Dividend(), Dividend("2,2", sender: "BANKFRPP"));
        desk.Refused("proposal reject P2").Mentions("--reason");
        desk.Run("proposal reject P2 --reason Wrong");
        Assert.Equal("P1 ready, P2 rejected", Statuses());

        Receive(Dividend(function: "REPL", sender: "BANKFRPP"));
        Assert.Equal("P1 ready, P2 ready", Statuses());
    }

    [Theory]
    [InlineData("DVCA", Alfa, "98B::XDTE//UKWN", "incomplete", "The ex-date is not known yet", "--ex-date")]
    [InlineData("DVCA", Bravo, ExTuesday, "unknown-instrument", $"no such instrument: {Bravo} (ALFA NV)", "--instrument")]
    [InlineData("INTR", Alfa, ExTuesday, "not-for-an-index", "INTR does not concern an index", "--type")]
    [InlineData("CAPD", Alfa, ExTuesday, "incomplete", "give --type", "--type dividend or special-dividend")]
    public void What_stands_in_the_way_is_reported_as_just_that(
        string code,
        string isin,
        string details,
        string status,
        string why,
        string remedy
    )
    {
        Receive(Mt564(code, details, Option("92F::GRSS//EUR2,"), isin: isin)).Prose.Mentions(why);

        Assert.Equal($"P1 {status}", Statuses());
        desk.Refused("proposal confirm P1").Mentions(remedy);
    }

    [Fact]
    public void Overruling_a_message_needs_a_reason_and_the_usual_checks_hold()
    {
        Receive(Dividend("200,"));

        desk.Refused("proposal confirm P1").Mentions("at or above");
        desk.Refused("proposal confirm P1 --amount 2").Mentions("overrule the message's amount");
        desk.Run("proposal confirm P1 --amount 2 --reason 'Sent in cents'");
        Assert.Equal(("P1 confirmed", $"dividend {Tuesday} amount 2, currency EUR"), (Statuses(), Actions()));
    }

    [Fact]
    public void Rights_handed_out_and_their_exercise_make_one_issue()
    {
        Receive(Mt564("RHDI", ExTuesday, Option(Move(Bravo, "92D::ADEX//1,/2,"))));
        desk.Refused("proposal confirm P1").Mentions("--new", "--price");

        Receive(
            Mt564("EXRI", options: Option(Move(Alfa, "92D::NEWO//2,/4,") + "90B::PRPP//ACTU/EUR50,"), eventId: "E2", isin: Bravo)
        )
            .Prose.Mentions("Its terms count in P1");
        desk.Run("proposal confirm P1");
        desk.Close(Tuesday, "A=90");

        // One new share for four at 50: (100 + 50/4) / 1.25 = 90.
        Assert.Equal(("A=125 B=100", "1000.00 1000.00 1000.00"), (desk.Shares(Tuesday), desk.Levels(Tuesday)));
    }

    [Fact]
    public void A_proposal_that_is_due_is_raised_by_the_daily_file_and_can_stop_the_close()
    {
        Receive(Dividend());
        desk.Run("daily TWO").Error.Mentions("P1");
        desk.Run("checks set --stop open-proposal --reason Policy");
        desk.Import(Prices(Tuesday, "A=98"));

        desk.Refused("close").Mentions("P1, a dividend of A");
        desk.Run("proposal confirm P1");
        Assert.Equal("", desk.Run("close").Error);
    }

    [Fact]
    public void One_senders_cancellation_disputes_the_same_event_only()
    {
        Receive(Dividend(), Mt564("DVCA", function: "WITH", sender: "BANKDEFF", eventId: "OLD"));
        Assert.Equal("P1 ready", Statuses(""));

        Receive(Dividend(sender: "BANKFRPP"), Mt564("DVCA", function: "WITH", sender: "BANKFRPP"));
        Assert.Equal("P1 disputed", Statuses(""));
        desk.Run("status").Prose.Mentions("P1, a dividend, is disputed", "whether it is cancelled");
    }

    [Fact]
    public void A_late_proposal_needs_the_same_choice_as_any_late_action()
    {
        desk.Close(Tuesday, "A=98");
        Receive(Dividend());

        desk.Refused("proposal confirm P1").Mentions("--late");
        desk.Run("proposal confirm P1 --late restate --reason 'Arrived late'");

        Assert.Equal("990.00 998.50 1000.00", desk.Levels(Tuesday));
        desk.Run("verify");
    }

    [Fact]
    public void A_replacement_that_arrives_while_a_confirmation_waits_for_approval_is_not_lost()
    {
        desk.Run("four-eyes on");
        Receive(Dividend());
        var change = desk.Json("proposal confirm P1").GetProperty("pending").GetInt64();
        Assert.Equal(("P1 ready", ""), (Statuses(), Actions()));

        Receive(Dividend("3,", "REPL"));
        desk.Run($"approve {change.Plain()} --actor approver");

        Assert.Equal(("P1 changed", $"dividend {Tuesday} amount 2, currency EUR"), (Statuses(), Actions()));
    }

    [Fact]
    public void A_damaged_message_refuses_the_whole_delivery() =>
        desk.Refused($"import {desk.Delivery(("a.fin", Dividend()), ("b.fin", Dividend("2.0")))}")
            .Mentions("b.fin:", "decimal comma");
}
