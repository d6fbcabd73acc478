using PedFlow.Cli;
using PedFlow.Cli.Display;

WarmUp.Start(WarmUp.Libraries);
return CommandLine.Run(args, Terminal.OfProcess());
