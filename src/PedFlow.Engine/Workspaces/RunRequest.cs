using PedFlow.Engine.Graph;
using PedFlow.Engine.Locking;
using PedFlow.Engine.Planning;
using PedFlow.Engine.Running;

namespace PedFlow.Engine.Workspaces;

/// <summary>What is asked of a run.</summary>
/// <param name="Command">The name under which the history lists it.</param>
/// <param name="Observer">Follows it.</param>
public sealed record RunRequest(string Command, IRunObserver Observer)
{
    /// <summary>Which stages are wanted, with all that they need; all stages if there are none.</summary>
    public IReadOnlyList<string> Patterns { get; init; } = [];

    /// <summary>The overrides that the pipeline was loaded with. With any, the lock is left alone.</summary>
    public IReadOnlyList<string> Overrides { get; init; } = [];

    public int Jobs { get; init; } = 1;

    /// <summary>Whether the matching stages are computed whatever the cache holds.</summary>
    public bool Force { get; init; }

    /// <summary>Which stages those are, where the patterns do not say.</summary>
    internal Func<Stage, bool>? Forces { get; init; }

    /// <summary>What else the history is to list after the patterns.</summary>
    internal IReadOnlyList<string> Arguments { get; init; } = [];

    /// <summary>Gives further stages, which can be known only when all others have ended. They run on this machine.</summary>
    internal Func<IReadOnlyList<StageOutcome>, IReadOnlyList<Stage>>? Then { get; init; }

    /// <summary>Inputs that are shared with the runs before and after this one.</summary>
    internal KeptInputs? Kept { get; init; }

    public bool WritesLock { get; init; }

    /// <summary>Which stages' results are copied to the results folder; null for all. The others stay in the cache.</summary>
    public Func<Stage, bool>? Publishes { get; init; }

    /// <summary>To run on Slurm, the command that carries out a task on a node.</summary>
    public IReadOnlyList<string>? SlurmWorker { get; init; }
}

/// <summary>How a run went.</summary>
/// <param name="Id">Its number in the history.</param>
/// <param name="Stages">Each after its inputs.</param>
/// <param name="Seconds">How long it took.</param>
/// <param name="Succeeded">Whether every stage has a result, none differs from the lock, and the run is recorded.</param>
public sealed record RunReport(long Id, IReadOnlyList<StageOutcome> Stages, double Seconds, bool Succeeded)
{
    public LockUpdate Lock { get; init; } = LockUpdate.Untouched();

    /// <summary>For <see cref="Workspace.Verify"/>, how each stage compares with the lock.</summary>
    public IReadOnlyList<Finding> Findings { get; init; } = [];

    /// <summary>The files in the results folder that this run left as they were, and that do not fit its settings.</summary>
    public IReadOnlyList<OtherResult> OtherSettings { get; init; } = [];
}

/// <summary>What a run would do about each stage, and which files in the results folder are from other settings.</summary>
public sealed record StatusReport(List<Decision> Stages, IReadOnlyList<OtherResult> OtherSettings);
