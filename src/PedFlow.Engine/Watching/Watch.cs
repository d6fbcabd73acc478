using System.Collections.Concurrent;
using PedFlow.Engine.Disk;
using PedFlow.Engine.Graph;
using PedFlow.Engine.Running;
using PedFlow.Engine.Workspaces;

namespace PedFlow.Engine.Watching;

/// <summary>The program's part in a <see cref="Watch"/>.</summary>
public interface IWatchClient
{
    Pipeline Load();

    /// <summary>
    /// Makes the request for a run of the pipeline, gives it to <paramref name="run"/>, and shows how that goes.
    /// </summary>
    void Show(Pipeline pipeline, Func<RunRequest, RunReport> run);

    /// <summary>Shows what kept a save from being run.</summary>
    void Refuse(Exception mistake);

    /// <summary>All is done, and so many files are being watched.</summary>
    void Idle(int files);
}

/// <summary>
/// Runs a pipeline, and again after every save. Between runs it holds no file of the cache. It looks at the files' stamps,
/// which unlike the system's notifications works on network disks and with every editor's way of saving.
/// </summary>
public sealed class Watch(Workspace workspace, IWatchClient client)
{
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan Settling = TimeSpan.FromMilliseconds(15);

    // However many files there are, looking at them takes a small share of one core.
    private static readonly TimeSpan PausePerFile = TimeSpan.FromMilliseconds(0.2);

    // Only reading the pipeline again finds a new file in a new folder. That takes at most a fiftieth of the time.
    private const int PausesPerRead = 50;
    private static readonly TimeSpan BetweenReads = TimeSpan.FromSeconds(1);

    private readonly KeptInputs kept = new();
    private long lastRead;
    private TimeSpan? readAgainAfter;

    /// <exception cref="OperationCanceledException">This is the only way in which it ends.</exception>
    public void Run()
    {
        IdleMemory.Prepare();
        var latest = Read([Path.GetFullPath(workspace.Paths.Pipeline)]);
        while (true)
        {
            var current = latest;
            latest = RunWhileWatching(current);
            if (latest.IsSameAs(current))
            {
                IdleMemory.Release();
                client.Idle(latest.Files.Count);
            }

            while (latest.IsSameAs(current))
            {
                latest = Look(latest);
            }
        }
    }

    private SavedPipeline RunWhileWatching(SavedPipeline current)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(workspace.Cancellation);
        ConcurrentDictionary<Stage, bool> computing = [];
        var run = Task.Factory.StartNew(() => Attempt(current, computing, stop.Token), TaskCreationOptions.LongRunning);
        var latest = current;
        try
        {
            while (!run.IsCompleted)
            {
                // A run goes on for as long as any of the work in hand is still wanted.
                latest = Look(latest);
                if (!latest.IsSameAs(current) && computing.Keys is { Count: > 0 } stages
                    && !stages.Any(stage => latest.StillWants(stage, current)))
                {
                    stop.Cancel();
                }
            }
        }
        finally
        {
            run.GetAwaiter().GetResult();
        }

        return latest;
    }

    private void Attempt(SavedPipeline saved, ConcurrentDictionary<Stage, bool> computing, CancellationToken stop)
    {
        RunReport? report = null;
        try
        {
            saved.Mistake?.Throw();
            if (saved.Pipeline is { } pipeline)
            {
                client.Show(pipeline, request => report = (workspace with { Cancellation = stop })
                    .Run(pipeline, request with { Observer = new Tracker(request.Observer, computing), Kept = kept }));
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
        }
        catch (Exception error)
        {
            client.Refuse(error);
        }

        kept.EndRun(report is { Succeeded: true });
    }

    /// <summary>Waits a moment, and gives the pipeline as it is then.</summary>
    private SavedPipeline Look(SavedPipeline known)
    {
        Wait(BetweenLooks + (known.Files.Count * PausePerFile));
        var seen = known.LookForChange();
        if (seen is null)
        {
            return workspace.Time.GetElapsedTime(lastRead) > readAgainAfter ? Read(known.Files) : known;
        }

        // An editor saves in several steps.
        List<FileStamp?>? before;
        do
        {
            Wait(Settling);
            (before, seen) = (seen, known.LookForChange());
        }
        while (seen is not null && !seen.SequenceEqual(before));
        return Read(known.Files);
    }

    private SavedPipeline Read(IEnumerable<string> known)
    {
        long start = workspace.Time.GetTimestamp();
        var saved = SavedPipeline.Read(known, client.Load);
        lastRead = workspace.Time.GetTimestamp();
        readAgainAfter =
            saved.MayGainFiles ? BetweenReads + (PausesPerRead * workspace.Time.GetElapsedTime(start, lastRead)) : null;
        return saved;
    }

    private void Wait(TimeSpan pause) => Task.Delay(pause, workspace.Time, workspace.Cancellation).GetAwaiter().GetResult();

    private sealed class Tracker(IRunObserver inner, ConcurrentDictionary<Stage, bool> computing) : IRunObserver
    {
        public void Started(IReadOnlyList<Stage> stages) => inner.Started(stages);

        public void Progress(Stage stage, double share)
        {
            computing.TryAdd(stage, true);
            inner.Progress(stage, share);
        }

        public void Finished(Stage stage, StageOutcome outcome)
        {
            computing.TryRemove(stage, out _);
            inner.Finished(stage, outcome);
        }
    }
}
