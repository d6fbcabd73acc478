using PedFlow.Engine;
using PedFlow.Engine.Disk;
using PedFlow.Engine.Graph;
using PedFlow.Engine.Workspaces;

namespace PedFlow.Store;

/// <summary>How many stages of a run ended in one state.</summary>
public sealed record StateCount(string State, int Count);

/// <summary>A stage in a past run.</summary>
public sealed record PastStage(StageRecord Record, string State, string Reason, double Seconds);

/// <summary>Reads past runs.</summary>
public sealed class History(Workspace workspace) : IDisposable
{
    private readonly CacheFolder cache = workspace.Cache;
    private readonly CacheDatabase database = new(workspace);

    public DateOnly Yesterday => DayOf(workspace.Time.GetUtcNow()).AddDays(-1);

    /// <summary>The latest runs, newest first.</summary>
    public List<RunRecord> Runs(int most) =>
        Query(db => db.Runs.OrderByDescending(run => run.Id).Take(most)).ConvertAll(WithOutcome);

    public RunRecord? Run(long id) => Query(db => db.Runs.Where(run => run.Id == id)).ConvertAll(WithOutcome).SingleOrDefault();

    /// <summary>The last run that brought results up to date and began on a day of the local calendar, or before it.</summary>
    public RunRecord? LastUpTo(DateOnly day) =>
        Query(db => db.Runs.Where(run => run.Command != "verify" && run.Command != "sweep").OrderByDescending(run => run.Id))
            .Where(run => DayOf(DateTimeOffset.Parse(run.Started)) <= day).Select(WithOutcome).FirstOrDefault();

    /// <summary>For each run from <paramref name="first"/> on, how many stages ended in each state.</summary>
    public ILookup<long, StateCount> Counts(long first) =>
        Query(db => db.RunStages.Where(stage => stage.RunId >= first).GroupBy(stage => new { stage.RunId, stage.State })
            .Select(group => new { group.Key.RunId, group.Key.State, Count = group.Count() }))
            .ToLookup(row => row.RunId, row => new StateCount(row.State, row.Count));

    /// <summary>For each run from <paramref name="first"/> on, what was otherwise than before it.</summary>
    public ILookup<long, RunChange> Changes(long first) =>
        Read(db => RunChanges.Since(first, db)) ?? Array.Empty<RunChange>().ToLookup(_ => 0L);

    public List<PastStage> StagesOf(long run) =>
    [
        .. Query(db =>
            from stage in db.RunStages
            where stage.RunId == run
            join version in db.StageVersions on stage.VersionId equals version.Id
            select new { stage, version })
            .Select(row => row.version.ToRecord() is { } record
                ? new PastStage(record, row.stage.State, row.stage.Reason ?? "up to date", row.stage.Seconds)
                : null)
            .OfType<PastStage>()
            .OrderBy(stage => stage.Record.Id.Text, IdOrder.Instance),
    ];

    /// <summary>How a stage of this pipeline ended, newest first, in the last runs that got as far as its key.</summary>
    public List<PastStage> AttemptsAt(string id)
    {
        var (name, file) = (Pipeline.NameOf(workspace.Paths.Pipeline), workspace.PipelineFromCache);
        var rows = Query(db => (
            from version in db.StageVersions
            where version.StageId == id && version.Key != null
            join stage in db.RunStages on version.Id equals stage.VersionId
            join run in db.Runs on stage.RunId equals run.Id
            where run.Pipeline == name && (run.PipelineFile ?? file) == file
            orderby run.Id descending
            select new { stage, version }).Take(100));
        return
        [
            .. from row in rows
               from record in new[] { row.version.ToRecord() }.OfType<StageRecord>()
               select new PastStage(record, row.stage.State, row.stage.Reason ?? "up to date", row.stage.Seconds),
        ];
    }

    /// <summary>The stages that ever gave these bytes, each with the latest run in which it did.</summary>
    public List<(long Run, StageRecord Record)> Producers(ContentHash output)
    {
        string hex = output.Hex;
        var versions = Query(db => db.StageVersions.Where(version => version.Result != null && version.Result.Contains(hex)));
        var ids = versions.ConvertAll(version => version.Id);
        var latest = Query(db => db.RunStages.Where(stage => ids.Contains(stage.VersionId)).GroupBy(stage => stage.VersionId)
            .Select(group => new { Version = group.Key, Run = group.Max(stage => stage.RunId) }));
        return
        [
            .. from version in versions
               join use in latest on version.Id equals use.Version
               orderby use.Run descending
               from record in new[] { version.ToRecord() }.OfType<StageRecord>()
               select (use.Run, record),
        ];
    }

    /// <summary>For each of these keys, the last run up to <paramref name="last"/> that computed it for the cache.</summary>
    public Dictionary<string, long> ComputingRuns(List<string> keys, long last) => Query(db =>
        from stage in db.RunStages
        join version in db.StageVersions on stage.VersionId equals version.Id
        join run in db.Runs on stage.RunId equals run.Id
        where stage.State == "ran" && run.Id <= last && (run.Command != "verify" || run.Id == last)
            && keys.Contains(version.Key ?? "")
        group run.Id by version.Key into runs
        select new { runs.Key, Run = runs.Max() }).ToDictionary(row => row.Key ?? "", row => row.Run);

    public void Dispose() => database.Dispose();

    private DateOnly DayOf(DateTimeOffset time) =>
        DateOnly.FromDateTime(TimeZoneInfo.ConvertTime(time, workspace.Time.LocalTimeZone).DateTime);

    private RunRecord WithOutcome(RunRecord run) =>
        run with { Outcome = run.Outcome ?? (Scratch.IsAlive(cache.Root, run.Process, workspace.Time) ? "running" : "killed") };

    private List<T> Query<T>(Func<CacheContext, IQueryable<T>> query) => Read(db => query(db).ToList()) ?? [];

    private T? Read<T>(Func<CacheContext, T> read)
        where T : class => !File.Exists(cache.Database) ? null : database.Use(sql =>
    {
        using var context = new CacheContext(sql.Connection);
        return read(context);
    });
}
