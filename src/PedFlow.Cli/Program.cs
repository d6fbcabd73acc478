using PedFlow.Cli;
using PedFlow.Cli.Display;

return CommandLine.Run(args, Terminal.OfProcess());
