namespace PedFlow.Cli.Commands;

internal sealed class ReproduceAllCommand : PedFlowCommand
{
    public ReproduceAllCommand(Options options)
        : base("reproduce-all", "Bring every stage up to date and write the lock", "reproduce-all --jobs 4") =>
            AddClusterOptions(options);

    public override ExitCode Execute(Invocation call) => RunCommand.Update(call, patterns: [], locks: true);
}
