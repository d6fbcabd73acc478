using PedFlow.Cli;
using PedFlow.Cli.Display;

WarmUp.Start();
return CommandLine.Run(args, Terminal.OfProcess());
