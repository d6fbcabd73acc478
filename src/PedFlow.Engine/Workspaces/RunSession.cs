using PedFlow.Engine.Disk;
using PedFlow.Engine.Graph;
using PedFlow.Engine.Locking;
using PedFlow.Engine.Planning;
using PedFlow.Engine.Running;
using PedFlow.Engine.Slurm;

namespace PedFlow.Engine.Workspaces;

/// <summary>One run, from its checked pipeline to its entry in the history, with all that it holds meanwhile.</summary>
internal sealed class RunSession : IDisposable
{
    private readonly Stack<IDisposable> held = [];
    private readonly Workspace workspace;
    private readonly Pipeline pipeline;
    private readonly RunRequest request;
    private readonly IReadOnlyList<Stage> stages;
    private readonly long start;
    private readonly IResultIndex index;
    private readonly Planner planner;
    private readonly RunResources resources;
    private readonly IRunRecorder recorder;

    public RunSession(Workspace workspace, Pipeline pipeline, RunRequest request, bool fillsCache)
    {
        (this.workspace, this.pipeline, this.request) = (workspace, pipeline, request);
        (start, stages) = (workspace.Time.GetTimestamp(), workspace.Select(pipeline, request.Patterns));
        var (cache, started) = (workspace.Cache, RunRecord.Now(workspace.Time));
        var git = Task.Run(() => Provenance.Git(pipeline.Files[0]));
        try
        {
            if (request.SlurmWorker is not null)
            {
                SlurmCommand.RequireInstalled();
            }

            // Read first, so that a lock from a newer pedflow is refused before anything is written.
            var locked = LockFile.ReadWhenNeeded(workspace.Paths.Lock);
            index = Hold(workspace.Program.OpenIndex(workspace, false));
            var lease = Hold(CacheLease.Share(cache, workspace.Time, workspace.Cancellation));
            resources = new(cache, lease.Scratch, new(request.Jobs), workspace.Cancellation) { Time = workspace.Time };
            planner = workspace.Planner(index, stages.Count, locked);

            // The run's own results must not count as uncommitted changes.
            var state = git.Result;
            recorder = Hold(index.Record(() => Describe(started, state), fillsCache));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public RunReport Update()
    {
        var results = Hold(workspace.Results(planner));
        HashSet<Stage> forced =
            [.. request.Force ? pipeline.Matching(request.Patterns).Where(request.Forces ?? (_ => true)) : []];
        var outcomes = Execute(stages, request.SlurmWorker, results, stage => forced.Contains(stage) ? "--force" : null);
        if (request.Then is { } then)
        {
            outcomes.AddRange(Execute(then(outcomes), slurmWorker: null, results, _ => null));
        }

        var locks = new SharedLocks(workspace.Paths, index);
        locks.Contradicted(results.Changed, overridden: request.Overrides.Count > 0).ForEach(workspace.Log.Warn);
        bool complete = outcomes.TrueForAll(outcome => outcome.Record.Result is not null);
        var update = !request.WritesLock ? LockUpdate.Untouched()
            : request.Overrides.Count > 0 ? LockUpdate.Untouched("--set was given")
            : !complete ? LockUpdate.Untouched("not every stage has a result")
            : LockUpdate.Apply(locks, results, () => planner.Locked, outcomes.ConvertAll(outcome => outcome.Record));
        var fresh = outcomes.Select(outcome => outcome.Record).Where(record => record.Result is not null).ToList();
        var others = fresh.Count == pipeline.Stages.Count || request.Publishes is not null
            ? []
            : new MixedResults(workspace.Paths.Results, index, planner.Locked).Find(pipeline.Stages, fresh);
        var doubtful = KeysWithChangedProbe(outcomes);
        var report = Finish(outcomes, complete ? null : "failed") with { Lock = update, OtherSettings = others };
        if (doubtful.Count > 0)
        {
            doubtful.ForEach(key => WorkOrder.ForgetAnswer(workspace.Cache, key));
            index.Forget(doubtful.ConvertAll(key => key.Hex));
        }

        return report;
    }

    public RunReport Verify(LockFile locked)
    {
        var outcomes = Execute(stages, request.SlurmWorker, results: null, _ => "verify");
        var findings = new Verification(locked, workspace.Locate, stages)
            .Of(outcomes, isWholePipeline: request.Patterns.Count == 0);
        return Finish(outcomes, findings.Find(finding => !finding.Agrees)?.StateName) with { Findings = findings };
    }

    public void Dispose()
    {
        while (held.TryPop(out var resource))
        {
            resource.Dispose();
        }
    }

    private List<StageOutcome> Execute(
        IReadOnlyList<Stage> wanted, IReadOnlyList<string>? slurmWorker, ResultsFolder? results, Func<Stage, string?> whyAfresh)
    {
        using var cluster = slurmWorker is { } worker
            ? new SlurmExecutor(
                pipeline.Slurm, new(worker, CodeIdentity.Of(workspace.Program.Kinds), workspace.Log.Tell), resources)
            : null;
        return new Runner(planner, resources, request.Observer)
        {
            Recorder = recorder,
            Results = results,
            Publishes = request.Publishes,
            WhyAfresh = whyAfresh,
            Cluster = cluster,
            Kept = request.Kept,
        }.Run(wanted);
    }

    /// <summary>The keys of what ran while a library was upgraded, so that either version may have given the result.</summary>
    private List<ContentHash> KeysWithChangedProbe(List<StageOutcome> outcomes)
    {
        var keys = outcomes.Where(outcome => outcome.State == StageState.Ran)
            .ToLookup(outcome => outcome.Record.Id, outcome => outcome.Record.Key);
        List<Stage> changed;
        try
        {
            changed = planner.WithChangedProbe(stages.Where(stage => keys.Contains(stage.Id)));
        }
        catch (OperationCanceledException)
        {
            return [];
        }

        if (changed.Count > 0)
        {
            string others = changed.Count > 1 ? $" and of {changed.Count - 1:N0} more" : "";
            workspace.Log.Warn($"the probe of \"{changed[0].Id}\"{others} printed something else at the end of the run "
                + "than before. What ran meanwhile is not kept in the cache, and will run again. "
                + "A probe must not print a time or a process id.");
        }

        return [.. changed.SelectMany(stage => keys[stage.Id]).OfType<ContentHash>()];
    }

    /// <summary>Closes the run's entry in the history, with the fault if it ended neither well nor by an interruption.</summary>
    private RunReport Finish(List<StageOutcome> outcomes, string? fault)
    {
        try
        {
            recorder.Finish(workspace.Cancellation.IsCancellationRequested ? "interrupted" : fault ?? "done");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or OperationCanceledException)
        {
            workspace.Log.Fail($"the run could not be recorded: {error.Message}");
            fault = "failed";
        }

        return new(recorder.Id, outcomes, workspace.Time.GetElapsedTime(start).TotalSeconds, Succeeded: fault is null);
    }

    private T Hold<T>(T resource)
        where T : IDisposable
    {
        held.Push(resource);
        return resource;
    }

    private RunRecord Describe(string started, GitState? git) => new()
    {
        Command = request.Command,
        Pipeline = pipeline.Name,
        PipelineFile = workspace.PipelineFromCache,
        Patterns = string.Join('\n', request.Patterns.Concat(request.Arguments)),
        Overrides = StoredJson.List(request.Overrides),
        Seed = $"{pipeline.Seed}",
        Executor = request.SlurmWorker is null ? "local" : "slurm",
        Jobs = request.Jobs,
        Version = workspace.Program.Version,
        Code = CodeIdentity.Of(workspace.Program.Kinds).Hex,
        GitCommit = git?.Commit,
        GitDirty = git?.IsDirty,
        Runtime = Provenance.Runtime,
        Os = Provenance.Os,
        Cpu = Provenance.Cpu,
        Started = started,
        Process = resources.Scratch.Name,
    };
}
