using PedFlow.Cli;
using PedFlow.Cli.Display;
using PedFlow.Cli.Hosting;

WarmUp.Start(DescriptorTable.Grow);
Heap.Prepare();
ChildSignal.StopIgnoring();
WarmUp.Start(WarmUp.Libraries);
return CommandLine.Run(args, Terminal.OfProcess());
