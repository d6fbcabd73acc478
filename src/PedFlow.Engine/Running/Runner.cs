using PedFlow.Engine.Disk;
using PedFlow.Engine.Graph;
using PedFlow.Engine.Kinds;
using PedFlow.Engine.Planning;
using PedFlow.Engine.Slurm;

namespace PedFlow.Engine.Running;

/// <summary>Brings stages up to date, each as soon as its inputs are. A stage that fails stops only what depends on it.</summary>
internal sealed class Runner(Planner planner, RunResources resources, IRunObserver observer)
{
    private readonly Dictionary<Stage, Slot> slots = [];

    // The first stage with each key that this run computes. Later ones with that key take its result.
    private readonly Dictionary<ContentHash, Slot> leaders = [];

    public IRunRecorder? Recorder { get; init; }

    /// <summary>Where results are copied to, if anywhere.</summary>
    public ResultsFolder? Results { get; init; }

    /// <summary>Whose results are copied there; null for all.</summary>
    public Func<Stage, bool>? Publishes { get; init; }

    /// <summary>Why a stage is to be computed from nothing, whatever the cache holds; null if it is not.</summary>
    public Func<Stage, string?> WhyAfresh { get; init; } = _ => null;

    public SlurmExecutor? Cluster { get; init; }

    public KeptInputs? Kept { get; init; }

    /// <param name="stages">Each after its inputs, which are all among them.</param>
    public List<StageOutcome> Run(IReadOnlyList<Stage> stages)
    {
        observer.Started(stages);
        foreach (var stage in stages)
        {
            var slot = slots[stage] = new(stage, [.. stage.Inputs.Select(input => slots[input])], resources.Time);
            foreach (var input in slot.Inputs)
            {
                input.Dependents.Add(slot);
                input.Readers++;
            }
        }

        for (int i = stages.Count - 1; i >= 0; i--)
        {
            var slot = slots[stages[i]];
            slot.Dependents.ForEach(next => slot.Urgency = Math.Max(slot.Urgency, next.Urgency));
            slot.Urgency += stages[i].ExpectedSeconds;
            if (slot.Awaited == 0)
            {
                PostDecision(slot);
            }
        }

        resources.Pool.Drain();
        return [.. stages.Select(stage => slots[stage].Outcome ?? throw new InvalidOperationException($"{stage} never ended."))];
    }

    private static string Explain(Exception error) => error switch
    {
        StageFailedException or IOException or UnauthorizedAccessException => error.Message,
        OutOfMemoryException => "there is not enough memory. Try fewer --jobs.",
        _ => $"internal error, please report it: {error}",
    };

    // Deciding is quick, so it goes first: what is cached is known, and the time left with it, before the long work starts.
    private void PostDecision(Slot slot) => resources.Pool.PostFirst(() => Attempt(slot, () => Decide(slot)));

    private void Attempt(Slot slot, Action step)
    {
        try
        {
            resources.Cancellation.ThrowIfCancellationRequested();
            step();
        }
        catch (Exception error) when (slot.Outcome is null)
        {
            bool interrupted = resources.Cancellation.IsCancellationRequested;
            var (state, reason) = interrupted ? (StageState.Skipped, "interrupted") : (StageState.Failed, Explain(error));
            End(slot, slot.Without(state, reason));
        }
    }

    private void Decide(Slot slot)
    {
        if (Array.Find(slot.Inputs, input => input.Result is null) is { } missing)
        {
            slot.Cause = missing.Cause;
            End(slot, slot.Without(StageState.Skipped, $"needs {slot.Cause.Id}, which failed"));
            return;
        }

        var job = slot.Job = planner.Prepare(slot.Stage, input => slots[input].Result);
        var decision = WhyAfresh(slot.Stage) is { } why ? new(slot.Stage, job, null, why) : planner.Decide(job);
        if (decision.Cached is { } cached)
        {
            Deliver(slot, new(job.ToRecord(cached), StageState.Cached, decision.Reason));
        }
        else if (Leads(slot, job))
        {
            Dispatch(slot, job, decision.Reason);
        }
    }

    private bool Leads(Slot slot, Job job)
    {
        var key = job.Key;
        lock (leaders)
        {
            if (!leaders.TryGetValue(key, out var leader) || leader is { Outcome: not null, Result: null })
            {
                leaders[key] = slot;
                return true;
            }

            (leader.Twins ??= []).Add(slot);
            if (leader.Outcome is { } outcome)
            {
                Follow(slot, outcome);
            }

            return false;
        }
    }

    // A leader's failure is its own: a twin may have more time or more retries, and starts over.
    private void Follow(Slot twin, StageOutcome leader)
    {
        if (leader.Record.Result is { } result && twin.Job is { } job)
        {
            var outcome = new StageOutcome(job.ToRecord(result), StageState.Cached, $"the same work as {leader.Record.Id}");
            resources.Pool.PostFirst(() => Attempt(twin, () => Deliver(twin, outcome)));
        }
        else
        {
            PostDecision(twin);
        }
    }

    private void Dispatch(Slot slot, Job job, string reason)
    {
        bool afresh = WhyAfresh(slot.Stage) is not null;
        if (afresh && Results is not null)
        {
            WorkOrder.ForgetAnswer(resources.Cache, job.Key);
        }

        // A task may have finished after its submitter was killed.
        if (!afresh && WorkOrder.ReadAnswer(resources.Cache, job.Key) is { } answer)
        {
            Complete(slot, job, reason, () => answer);
        }
        else if (Cluster?.Offer(job, afresh, share => observer.Progress(slot.Stage, share)) is { } remote)
        {
            slot.StartClock();
            resources.Pool.PostAfter(remote, () => Complete(slot, job, reason, () => remote.GetAwaiter().GetResult()(Compute)));
        }
        else
        {
            var tallies = !afresh && job.Series is { } series ? new TallyStore(resources.Cache, series) : null;
            resources.Pool.Post(
                () => Complete(slot, job, reason, () => Compute(tallies)), slot.Urgency, slot.Stage.Call?.Demand.Threads ?? 1);
        }

        Computed Compute(TallyStore? tallies)
        {
            slot.StartClock();
            observer.Progress(slot.Stage, 0);
            var inputs = slot.Inputs.ToDictionary(input => input.Stage.KnownAs, InputFrom);
            return new StageContext(job, resources)
            {
                Tallies = tallies,
                SharedInput = id => inputs[id],
                OnProgress = share => observer.Progress(slot.Stage, share),
            }.Compute();
        }
    }

    private IStageInput? InputFrom(Slot slot) => slot.Outcome is { State: StageState.Cached, Record.Result: { } result }
        ? Kept?.Of(result, resources.Cache.Objects) ?? slot.Input
        : slot.Input;

    private void Complete(Slot slot, Job job, string reason, Func<Computed> compute) => Attempt(slot, () =>
    {
        var (result, note) = compute();
        slot.Computed = result;
        string why = note is null ? reason : $"{reason}; {note}";
        Deliver(slot, new(job.ToRecord(result), StageState.Ran, why, slot.Seconds) { Computed = result });
    });

    private void Deliver(Slot slot, StageOutcome outcome)
    {
        string[] warnings = [.. slot.Stage.Warnings, .. outcome.Record.Result?.Warnings ?? []];
        outcome = warnings is [] ? outcome : outcome with { Warnings = warnings };
        if (Publishes?.Invoke(slot.Stage) != false)
        {
            Results?.Publish(outcome.Record, outcome.Record.Paths, checksModes: outcome.State == StageState.Ran);
        }

        End(slot, outcome);
    }

    private void End(Slot slot, StageOutcome outcome)
    {
        lock (leaders)
        {
            (slot.Outcome, slot.Job) = (outcome, null);
            slot.Input = outcome.Record.Result is { } result && slot.Readers > 0
                ? new StageInput(result, resources.Cache.Objects)
                : null;
            slot.Twins?.ForEach(twin => Follow(twin, outcome));
            foreach (var input in slot.Inputs)
            {
                input.Input = --input.Readers > 0 ? input.Input : null;
            }
        }

        Recorder?.Add(outcome);
        observer.Finished(slot.Stage, outcome);
        lock (leaders)
        {
            slot.Dependents.FindAll(next => --next.Awaited == 0).ForEach(PostDecision);
        }
    }

    /// <summary>A stage's state during the run.</summary>
    private sealed class Slot(Stage stage, Slot[] inputs, TimeProvider time)
    {
        private long? start;

        public Stage Stage { get; } = stage;

        public Slot[] Inputs { get; } = inputs;

        public List<Slot> Dependents { get; } = [];

        public List<Slot>? Twins { get; set; }

        /// <summary>The expected seconds of the longest chain of work that starts here.</summary>
        public double Urgency { get; set; }

        /// <summary>How many of its inputs have not ended.</summary>
        public int Awaited { get; set; } = stage.Inputs.Count;

        /// <summary>How many of its dependents have not ended. With the last, its <see cref="Input"/> is let go.</summary>
        public int Readers { get; set; }

        public IStageInput? Input { get; set; }

        /// <summary>If it has no result, the stage that is to blame.</summary>
        public Stage Cause { get; set; } = stage;

        public Job? Job { get; set; }

        public StageResult? Computed { get; set; }

        public double Seconds => start is { } since ? time.GetElapsedTime(since).TotalSeconds : 0;

        public StageOutcome? Outcome { get; set; }

        public StageResult? Result => Outcome?.Record.Result;

        public void StartClock() => start ??= time.GetTimestamp();

        public StageOutcome Without(StageState state, string reason) =>
            new(Job?.ToRecord() ?? new(Stage.Id, Stage.Kind.Name, Stage.SettingsText), state, reason, Seconds)
            {
                Computed = Computed,
            };
    }
}
