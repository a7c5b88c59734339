using System.CommandLine;
using System.Text.Json;
using EventLedger.Cli;

namespace EventLedger.Web.Tests;

/// <summary>Whatever was released is still offered, and nothing more is demanded. What is new is added to the pins.</summary>
public sealed class InterfaceTests
{
    [Fact]
    public void The_command_line_is_the_pinned_one()
    {
        var (pinned, offered) = (File.ReadAllLines(Pinned.PathOf("commands.txt")), Lines(CommandLine.Root(new())).ToList());

        // An option that is no longer required is still offered to a program that gives it.
        offered.AddRange([.. offered.Select(line => line + ", required").Intersect(pinned)]);

        AreTheSame(pinned, offered, "Add these to commands.txt, unless an old command now requires one");
    }

    [Fact]
    public async Task The_api_is_the_pinned_one()
    {
        using var desk = new Desk();
        await using var site = await Site.On(desk);

        var (pinned, offered) = (
            Promises(Pinned.Json("openapi.json")),
            Promises((await site.Stranger.Get("/api/openapi.json")).Is(200).Json)
        );

        Assert.True(pinned.Count > 1000);
        AreTheSame(pinned, offered, "Save openapi.json again, unless an old route now requires one of these");
    }

    private static void AreTheSame(IReadOnlyList<string> pinned, IReadOnlyList<string> offered, string ifAdded)
    {
        var (gone, added) = (pinned.Except(offered).ToList(), offered.Except(pinned).ToList());
        Assert.True(gone.Count == 0, $"Released, and now gone or changed:\n{string.Join('\n', gone)}");
        Assert.True(added.Count == 0, $"{ifAdded}:\n{string.Join('\n', added)}");
    }

    private static IEnumerable<string> Lines(Verb verb)
    {
        static string Takes(ArgumentArity arity) =>
            $"takes {arity.MinimumNumberOfValues.Plain()} to {(arity.MaximumNumberOfValues > 1 ? "many" : arity.MaximumNumberOfValues.Plain())}";
        static string Value(Option option) =>
            option.ValueType == typeof(bool) || option.Arity.MaximumNumberOfValues == 0 ? "" : $" <{option.HelpName}>";
        return
        [
            verb.FullName,
            .. verb.Arguments.Select(
                (argument, at) => $"{verb.FullName}: argument {(at + 1).Plain()}, {argument.Name}, {Takes(argument.Arity)}"
            ),
            .. verb.Options.SelectMany(option =>
                option
                    .Aliases.Prepend(option.Name)
                    .Select(name => $"{verb.FullName}: {name}{Value(option)}{(option.Required ? ", required" : "")}")
            ),
            .. verb.Subcommands.Cast<Verb>().SelectMany(Lines),
        ];
    }

    /// <summary>All but the prose and the version. The order of a list means nothing.</summary>
    private static List<string> Promises(JsonElement document)
    {
        static string Name(JsonElement item) =>
            item.ValueKind == JsonValueKind.Object && item.TryGetProperty("name", out var name) ? name.ToString() : "";
        return
        [
            .. Pinned
                .Leaves(document, Name)
                .Where(leaf =>
                    !leaf.Contains("/description = ", StringComparison.Ordinal)
                    && !leaf.Contains("/summary = ", StringComparison.Ordinal)
                    && !leaf.StartsWith("/info/", StringComparison.Ordinal)
                ),
        ];
    }
}
