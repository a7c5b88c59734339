using EventLedger.Cli;

EventCatalog.WarmUp();
return await CommandLine.Run(args, Terminal.OfProcess());
