using EventLedger.Log.Sqlite;

namespace EventLedger.Cli;

internal static class AuditCommands
{
    public static Verb[] All() => [Status(), Log(), Event(), Verify(), Backup(), Export(), Restore(), Rebuild()];

    private static Verb Status() =>
        new Verb("status", "The log's position and root, the last closes, and what needs attention")
            .Example("status")
            .Asks<ShowStatus>(_ => new ShowStatus());

    private static Verb Log()
    {
        var verb = new Verb("log", "The latest events that pass the filters");
        var type = verb.Takes(
            Inputs.Text("--type", "TYPE", "An event type, or its beginning, such as actions or levels-restated")
        );
        var subject = verb.Takes(Inputs.Text("--subject", "NAME", "An instrument, an index or an action's id"));
        var by = verb.Takes(Inputs.Text("--by", "NAME", "Only this actor's"));
        var after = verb.Takes(Inputs.Whole("--after", "POSITION", "The first events after this position instead"));
        var limit = verb.Takes(Inputs.Whole("--limit", "COUNT", "At most this many [default: 50]"));
        return verb.Example("log --type actions --from 2024-03-01")
            .Example("log --subject ASML")
            .Asks<ListEvents>(
                shell => new ListEvents
                {
                    Type = shell.Get(type),
                    Subject = shell.Get(subject),
                    Actor = shell.Get(by),
                    After = shell.Get(after),
                    Limit = int.CreateSaturating(shell.Get(limit) ?? 50),
                },
                hasViews: false
            );
    }

    private static Verb Event()
    {
        var verb = new Verb("event", "One event, exactly as it is stored");
        var position = verb.Takes(new Argument<long>("POSITION") { Description = "As 'log' shows it" });
        return verb.Example("event 120").Asks<ShowEvent>(shell => new ShowEvent(shell.Get(position)), hasViews: false);
    }

    private static Verb Verify()
    {
        var verb = new Verb("verify", "Check every hash, and replay every published figure with no cache");
        var reviews = verb.Takes(Inputs.Flag("--reviews", "Also derive each review again, and list the departures"));
        var kept = verb.TakesCheckpoint("Also show that the log extends this checkpoint, which you kept");
        var key = verb.Takes(Inputs.Text("--key", "KEY", "The public key that must have signed the checkpoint"));
        return verb.Example("verify")
            .Example("verify --reviews")
            .Example("verify --checkpoint kept.txt")
            .Does(async shell =>
                shell.Show(
                    kept(shell).Refused(out var refusal, out var text)
                        ? refusal
                        : await shell.Send(new Verify(shell.Get(reviews), text.SingleOrDefault(), shell.Get(key)))
                )
            );
    }

    private static Verb Backup()
    {
        var verb = new Verb("backup", "Copy the ledger to a new SQLite file, safely while it is in use, and verify the copy");
        var path = verb.Takes(Inputs.Text("--out", "FILE", "The file to make", required: true));
        return verb.Example("backup --out 2024-03-15.db")
            .Does(async shell =>
                shell.Show(
                    await OutputFile.Make(shell.Get(path)!, draft => shell.Send(new Backup(() => new SqliteEventStore(draft))))
                )
            );
    }

    private static Verb Export()
    {
        var verb = new Verb("export", "Write the whole log as JSON Lines");
        var path = verb.Takes(Inputs.Text("--out", "FILE", "The file to write", required: true));
        return verb.Example("export --out log.jsonl")
            .Does(async shell => shell.Show(await OutputFile.Write(shell.Get(path)!, stream => shell.Send(new Export(stream)))));
    }

    private static Verb Restore()
    {
        var verb = new Verb("restore", "Verify an exported log, and copy it into an empty ledger");
        var path = verb.Takes(Inputs.Name("FILE", "What 'export' wrote"));
        var root = verb.Takes(Inputs.Text("--root", "HASH", "The root that 'export' printed, to show that nothing was cut off"));
        return verb.Example("restore log.jsonl --ledger copy.db")
            .Does(async shell => shell.Show(await shell.Send(new Restore(shell.Get(path), shell.Get(root)))));
    }

    private static Verb Rebuild() =>
        new Verb("rebuild", "Remake every cache and read model from the log")
            .Example("rebuild")
            .Does(async shell => shell.Show(await shell.Send(new Rebuild())));
}
