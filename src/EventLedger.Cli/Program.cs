using EventLedger.Cli;

return await CommandLine.Run(args, Terminal.OfProcess());
