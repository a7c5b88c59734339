using System.Text;

namespace EventLedger.Cli;

internal static class EvidenceCommands
{
    public static Verb[] All() => [Reconstruct(), Checkpoint(), Key()];

    /// <summary>Adds --checkpoint, and gives back how to read the text of the file that it names.</summary>
    public static Func<Shell, Outcome<string[]>> TakesCheckpoint(this Verb verb, string description)
    {
        var option = verb.Takes(Inputs.Text("--checkpoint", "FILE", description));
        return shell => shell.Get(option) is { } path ? Read(path) : Array.Empty<string>();
    }

    private static Outcome<string[]> Read(string path)
    {
        try
        {
            using var file = new StreamReader(path);
            // One more than the limit is enough for the request to be refused.
            var text = new char[Log.Checkpoint.Largest + 1];
            return new[] { new string(text, 0, file.ReadBlock(text)) };
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return new Problem("It cannot be read", "Give the file in which you kept the checkpoint", "checkpoint", path);
        }
    }

    private static Verb Reconstruct()
    {
        var verb = new Verb("reconstruct", "Write a signed pack from which a regulator can check an index's levels");
        var index = verb.Takes(Inputs.Name("INDEX", "The index's code"));
        var path = verb.Takes(Inputs.Text("--out", "FILE", "The zip file to write", required: true));
        var kept = verb.TakesCheckpoint("One that the reader kept, which the pack then proves that it extends");
        var intraday = verb.Takes(Inputs.Flag("--intraday", "Also every intraday level, with the prices behind it"));
        return verb.Example("reconstruct AEX --from 2024-03-01 --to 2024-03-31 --out pack.zip")
            .Asks(
                shell =>
                    kept(shell)
                        .Then<Reconstruct>(text => new Reconstruct(
                            shell.Get(index),
                            Stream.Null,
                            text.SingleOrDefault(),
                            shell.Get(intraday)
                        )),
                hasViews: false,
                async (shell, query) =>
                    shell.Show(await OutputFile.Write(shell.Get(path)!, stream => shell.Send(query with { Output = stream })))
            );
    }

    private static Verb Checkpoint()
    {
        var verb = new Verb("checkpoint", "Print a signed statement of the log's size and root, for an auditor to keep");
        var register = verb.Takes(
            Inputs.Flag("--register", "Also sign the register, so that a later pack can be shown to leave nothing out")
        );
        return verb.Example("checkpoint --register")
            .Asks<MakeCheckpoint>(
                shell => new MakeCheckpoint(shell.Get(register)),
                hasViews: false,
                async (shell, query) =>
                {
                    var outcome = await shell.Send(query);
                    if (outcome.Refusal is not null || shell.Format != ReportFormat.Table)
                        return shell.Show(outcome);
                    await shell.Terminal.Output.WriteAsync(Encoding.UTF8.GetBytes((string)outcome.Value.Field("note")!));
                    return shell.Show(new Report { Warnings = outcome.Value.Warnings });
                }
            );
    }

    private static Verb Key() =>
        new Verb("key", $"The key that signs checkpoints and packs. {KeyFile.Variable} names its file")
            .Example("key show")
            .With(
                new Verb("show", "The public key to give to an auditor, and those before it")
                    .Example("key show")
                    .Does(async shell => shell.Show(await shell.Send(new ShowKey()))),
                new Verb("rotate", "Sign with a new key from now on")
                    .Example("key rotate")
                    .Does(async shell => shell.Show(await shell.Send(new RotateKey())))
            );
}
