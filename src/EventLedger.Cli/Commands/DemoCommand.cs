namespace EventLedger.Cli;

internal static class DemoCommand
{
    private const int UsualSpeed = 300;

    public static Verb Demo()
    {
        var (verb, usual) = (
            new Verb("demo", "Build, close and verify a ledger of a made-up market, in demo.db unless --ledger is given"),
            new DemoSize()
        );
        var files = verb.Takes(Inputs.Text("--files", "DIR", "Only write its input files, as templates"));
        var years = verb.Takes(Inputs.Whole("--years", "COUNT", $"Years of closes [default: {usual.Years.Plain()}]"));
        var instruments = verb.Takes(
            Inputs.Whole("--instruments", "COUNT", $"Companies at the start [default: {usual.Instruments.Plain()}]")
        );
        var seed = verb.Takes(
            Inputs.Whole("--seed", "NUMBER", $"Another number gives another market [default: {usual.Seed.Plain()}]")
        );
        var serve = verb.Takes(Inputs.Flag("--serve", "Then serve it, and print links that sign in to the console"));
        var settings = new ServerSettings(verb);
        var day = verb.Takes(
            Inputs.Flag(
                "--day",
                "Play a made-up day of trades in the demo's ledger, and print its intraday levels; with --serve, show them"
            )
        );
        var speed = verb.Takes(
            Inputs.Whole("--speed", "N", $"With --day, play N seconds of trading a second [default: {UsualSpeed.Plain()}]")
        );
        return verb.Example("demo")
            .Example("demo --serve")
            .Example("demo --day --speed 1000")
            .Example("demo --files templates")
            .Does(async shell =>
            {
                int Get(Option<long?> option, int otherwise) => int.CreateSaturating(shell.Get(option) ?? otherwise);
                var size = new DemoSize(Get(years, usual.Years), Get(instruments, usual.Instruments), Get(seed, usual.Seed));
                shell.Where = shell.Chosen ?? "demo.db";
                if (shell.Get(serve))
                    return shell.Get(files) is null
                        ? await DemoServer.Serve(
                            shell,
                            settings,
                            new(size),
                            shell.Get(day) ? shell.Get(speed) ?? UsualSpeed : null
                        )
                        : shell.Show(
                            new Problem("With --files there is no ledger to serve", "Leave one of the two out", "serve")
                        );
                if (shell.Get(day))
                    return await LiveCommands.Play(shell, published => new PlayDemoDay(
                        shell.Get(speed) ?? UsualSpeed,
                        published
                    ));
                return shell.Show(
                    await shell.Send(shell.Get(files) is { } folder ? new WriteDemoFiles(folder, size) : new BuildDemo(size))
                );
            });
    }
}
