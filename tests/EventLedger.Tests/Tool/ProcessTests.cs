using static EventLedger.Tests.TwoShares;

namespace EventLedger.Tests.Tool;

public sealed class ProcessTests
{
    [Fact]
    public async Task Several_processes_write_to_one_file_and_each_command_counts_once()
    {
        using var desk = Launched();
        desk.Import(Prices(Tuesday, "A=110"));
        var before = desk.Position;
        string[] commands =
        [
            "close",
            "close",
            .. "1 2 3".Split(' ').Select(day => $"enter shares --instrument A --date 2025-01-0{day} --shares 7"),
        ];

        var runs = await Task.WhenAll(commands.Select(command => ToolProcess.Run(command, desk.Ledger)));

        Assert.All(runs, ran => Assert.Equal((0, ""), (ran.Status, ran.Error)));
        Assert.Equal(before + 4, desk.Position);
        desk.Run("verify");
    }

    [Theory]
    [InlineData("Pacific/Kiritimati", "de_DE.UTF-8")]
    [InlineData("America/Los_Angeles", "tr_TR.UTF-8")]
    public async Task The_figures_are_the_same_in_any_time_zone_and_locale(string zone, string locale)
    {
        using var desk = new Desk();
        var delivery = desk.Delivery([
            .. Files(),
            Prices(Tuesday, "A=98.5"),
            ("actions.csv", $"id,type,instrument,ex_date,amount\nD,dividend,A,{Tuesday},1.5"),
        ]);
        (string, string)[] there = [("TZ", zone), ("LC_ALL", locale)];

        await ToolProcess.Run($"import {delivery}", desk.Ledger, there);
        await ToolProcess.Run("close", desk.Ledger, there);
        var ran = await ToolProcess.Run($"levels --from {Tuesday} --format csv", desk.Ledger, there);

        Assert.Equal(new(0, $"date,index,level,net,gross,divisor\n{Tuesday},TWO,992.50,998.88,1000.00,20\n", ""), ran);
    }

    [Fact]
    public async Task A_verification_says_the_same_on_any_number_of_cores()
    {
        using var desk = new Desk();
        foreach (var command in new Properties.Story(1).Commands(desk))
            desk.Try(command);
        // Every family is wrong from one day on, so each lane finds a difference, and only the first may be told.
        var forged = Forger.Rewrite(desk, data =>
            data is LevelsPublished { Date.Year: 2025 } day
                ? day with
                {
                    Levels = [.. day.Levels.Select(level => level with { Level = level.Level + 1 })],
                }
                : data
        );

        foreach (var (ledger, status) in new[] { (desk.Ledger, 0), (forged, 1) })
        {
            var alone = await ToolProcess.Run("verify", ledger, ("DOTNET_PROCESSOR_COUNT", "1"));
            Assert.Equal(status, alone.Status);
            Assert.Equal(alone, await ToolProcess.Run("verify", ledger, ("DOTNET_PROCESSOR_COUNT", "8")));
        }
    }
}
