using System.CommandLine.Help;
using System.CommandLine.Invocation;
using Fastenshtein;

namespace EventLedger.Cli;

internal static class Usage
{
    public static int Refuse(ParseResult parsed, Verb verb, Terminal terminal)
    {
        var known = verb
            .Subcommands.Select(command => command.Name)
            .Concat(verb.Path().SelectMany(one => one.Options).Select(option => option.Name))
            .ToList();
        var stray = parsed
            .UnmatchedTokens.Concat(
                parsed
                    .Tokens.Where(token => token.Type == System.CommandLine.Parsing.TokenType.Argument)
                    .Select(token => token.Value)
                    .Where(Verb.LooksLikeOption)
            )
            .FirstOrDefault();
        if (stray is not null)
        {
            var nearest = known.MinBy(name => Levenshtein.Distance(name, stray))!;
            terminal.Say(
                $"error: '{verb.FullName}' does not take '{stray}'.{(Levenshtein.Distance(nearest, stray) <= 2 ? $" Did you mean {nearest}?" : "")}"
            );
        }
        else if (verb.Work is null)
        {
            terminal.Say(
                $"error: '{verb.FullName}' needs one of: {string.Join(", ", verb.Subcommands.Select(command => command.Name))}."
            );
        }
        else
        {
            foreach (var error in parsed.Errors)
                terminal.Say($"error: {error.Message}");
        }
        terminal.Say($"'{verb.FullName} --help' shows the options and examples.");
        return ExitStatus.Refused;
    }
}

internal sealed class HelpWithExamples : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        new HelpAction().Invoke(parseResult);
        var (verb, output) = ((Verb)parseResult.CommandResult.Command, parseResult.InvocationConfiguration.Output);
        output.WriteLine("Examples:");
        foreach (
            var example in verb.Examples.Count > 0
                ? verb.Examples
                : verb.Subcommands.Cast<Verb>().SelectMany(one => one.Examples.Take(1))
        )
            output.WriteLine($"  eventledger {example}");
        return ExitStatus.Done;
    }
}
