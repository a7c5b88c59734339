namespace EventLedger.Tests.Tool;

public sealed class DemoTests
{
    [Fact]
    public void The_demo_has_every_type_of_action_and_each_command_that_it_suggests_works()
    {
        using var desk = new Desk();

        var tour = desk.Json("demo --years 2");

        Assert.Equal(
            Words.All<ActionType>().Order(StringComparer.Ordinal),
            desk.Table("action list --to 2025-12-10").Select(row => row["type"]).Distinct().Order(StringComparer.Ordinal)
        );
        Assert.Equal(tour.ToString(), desk.Json("demo --years 2").ToString());
        var commands = Desk.Rows(tour, "next")
            .Select(row => row["command"]["eventledger ".Length..])
            .Where(command => !command.Contains("serve", StringComparison.Ordinal));
        Assert.All(commands, command =>
            Assert.NotEmpty(
                desk.Run(command.Replace("pack.zip", $"'{desk.PathOf("pack.zip")}'", StringComparison.Ordinal)).Output
            )
        );
    }

    [Fact]
    public void Its_files_are_the_same_each_time_and_import_as_they_are()
    {
        using var desk = new Desk();
        string[] Written(string folder)
        {
            desk.Run($"demo --years 2 --files '{desk.PathOf(folder)}'");
            return [.. Directory.GetFiles(desk.PathOf(folder)).Order(StringComparer.Ordinal).Select(File.ReadAllText)];
        }

        Assert.Equal(Written("one"), Written("two"));
        Assert.Contains(
            "not a new or empty folder",
            desk.Run($"demo --files '{desk.PathOf("one")}'", expect: 2).Error,
            StringComparison.Ordinal
        );
        desk.Run($"import '{desk.PathOf("one")}'");
        Assert.Contains("in use", desk.Refused("demo"), StringComparison.Ordinal);
    }
}
