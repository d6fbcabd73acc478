using PedFlow.Cli;
using PedFlow.Cli.Display;
using PedFlow.Cli.Hosting;

// Most commands, such as a run of 5,000 cached stages, end before they have allocated this much, and so never stop to collect.
GC.TryStartNoGCRegion(totalSize: 112 << 20, lohSize: 16 << 20, disallowFullBlockingGC: true);
ChildSignal.StopIgnoring();
WarmUp.Start(WarmUp.Libraries);
return CommandLine.Run(args, Terminal.OfProcess());
