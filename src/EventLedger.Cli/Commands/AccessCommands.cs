namespace EventLedger.Cli;

internal static class AccessCommands
{
    public static Verb Access() =>
        new Verb("access", "Who may use the server: grants and API keys").With(
            Grant(),
            Revoke(),
            new Verb("key", "Issue and revoke API keys").With(IssueKey(), RevokeKey()),
            new Verb("list", "The people who may get in, and their keys")
                .Example("access list")
                .Asks<ListAccess>(_ => new ListAccess(), hasViews: false)
        );

    private static Argument<string> TakesPerson(this Verb verb) =>
        verb.Takes(Inputs.Name("PERSON", "The name that their events carry"));

    private static Verb Grant()
    {
        var verb = new Verb("grant", "State all of a person's roles, in place of those that they had");
        var known = string.Join(", ", Words.All<Role>());
        var (person, roles) = (verb.TakesPerson(), verb.Takes(Inputs.Names("ROLE", known, required: true)));
        var indices = verb.Takes(Inputs.Text("--indices", "CODE[,CODE]", "Those that a regulator may read"));
        var subject = verb.Takes(
            Inputs.Text("--oidc-subject", "SUB", "Their sub claim, or the one that serve --oidc-claim names; empty removes it")
        );
        Outcome<Role> Read(string word) =>
            Words.Parse<Role>(word) is { } role ? role : new Problem("There is no such role", $"Use {known}", "role", word);
        return verb.Example("access grant admin administrator")
            .Example("access grant supervisor regulator --indices AEX,AMX")
            .Records(shell =>
                shell
                    .Get(roles)
                    .Select(Read)
                    .All()
                    .Then<GrantAccess>(granted => new GrantAccess(
                        shell.Get(person),
                        granted,
                        shell.Get(indices)?.Split(',', StringSplitOptions.TrimEntries) ?? [],
                        shell.Get(subject)
                    ))
            );
    }

    private static Verb Revoke()
    {
        var verb = new Verb("revoke", "End a person's grant and all their keys");
        var person = verb.TakesPerson();
        return verb.Example("access revoke supervisor --reason \"The inspection is over\"")
            .Records<RevokeAccess>(shell => new RevokeAccess(shell.Get(person)));
    }

    private static Verb IssueKey()
    {
        var verb = new Verb("issue", "Make an API key for someone who has a grant, and show it once");
        var person = verb.TakesPerson();
        var days = verb.Takes(Inputs.Whole("--days", "COUNT", $"How long it works [default: {IssueApiKey.UsualDays.Plain()}]"));
        return verb.Example("access key issue admin --days 30")
            .Records<IssueApiKey>(shell => new IssueApiKey(
                shell.Get(person),
                int.CreateSaturating(shell.Get(days) ?? IssueApiKey.UsualDays)
            ));
    }

    private static Verb RevokeKey()
    {
        var verb = new Verb("revoke", "End one key at once");
        var id = verb.Takes(Inputs.Name("ID", "As 'access list' shows it"));
        return verb.Example("access key revoke 5f0c2a9be371 --reason \"It was pasted into a ticket\"")
            .Records<RevokeApiKey>(shell => new RevokeApiKey(shell.Get(id)));
    }
}
