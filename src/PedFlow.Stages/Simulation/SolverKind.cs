using PedFlow.Engine.Kinds;
using PedFlow.Models;

namespace PedFlow.Stages.Simulation;

/// <summary>A kind that runs one of the deterministic models.</summary>
internal abstract class SolverKind<TSettings> : StageKind<TSettings>
    where TSettings : ModelSettings
{
    protected abstract IReadOnlyList<Snapshot> Solve(
        TSettings settings, Scenario scenario, IProgress<double> progress, CancellationToken cancellation);

    protected sealed override TSettings Essential(TSettings settings) => ModelSettings.Essential(settings);

    protected sealed override void Check(TSettings settings, IStageCheck check) => settings.Check(check);

    protected sealed override void Run(TSettings settings, IStageContext context)
    {
        var scenario = settings.Resolve(context);
        SnapshotTable.Write(context, scenario.Grid, Solve(settings, scenario, new StageProgress(context), context.Cancellation));
    }

    private sealed class StageProgress(IStageContext context) : IProgress<double>
    {
        public void Report(double value) => context.Progress(value);
    }
}
