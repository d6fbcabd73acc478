using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using PedFlow.Engine;
using PedFlow.Engine.Disk;
using PedFlow.Engine.Planning;
using PedFlow.Engine.Running;

namespace PedFlow.Store;

/// <summary>
/// Writes a run and its results as they come. One thread commits whatever has gathered since its last commit,
/// so stages never wait for the disk, and a kill loses only the last moment's.
/// </summary>
internal sealed class RunRecorder : IRunRecorder
{
    // An object that a power cut tears is found by its hash and computed again. That is cheaper than to flush for quick stages.
    private const double SecondsWorthFlushing = 1;

    private static readonly TimeSpan BetweenCommits = TimeSpan.FromMilliseconds(100);

    private readonly CacheDatabase database;
    private readonly ObjectStore? cachedObjects;
    private readonly TimeProvider time;
    private readonly Lazy<RunRecord> run;
    private readonly ConcurrentQueue<Entry> pending = new();
    private readonly List<Entry> recorded = [];
    private readonly ManualResetEventSlim finishing = new();
    private readonly Thread writer;
    private int generation;
    private string? outcome;
    private ExceptionDispatchInfo? fault;

    /// <param name="database">Where to write.</param>
    /// <param name="cachedObjects">The objects of the run's results; null if they enter the history only, and not the
    /// cache.</param>
    /// <param name="describe">Describes the run. It is called on the writing thread.</param>
    /// <param name="time">Tells when it finished.</param>
    public RunRecorder(CacheDatabase database, ObjectStore? cachedObjects, Func<RunRecord> describe, TimeProvider time)
    {
        (this.database, this.cachedObjects, run, this.time) = (database, cachedObjects, new(describe), time);
        writer = new(Write) { IsBackground = true };
        writer.Start();
    }

    public long Id { get; private set; }

    public void Add(StageOutcome stage) => pending.Enqueue(new(StageVersionRow.IdOf(stage.Record).ToString(), stage));

    public void Finish(string how)
    {
        outcome = how;
        finishing.Set();
        writer.Join();
        fault?.Throw();
    }

    public void Dispose()
    {
        outcome ??= "failed";
        finishing.Set();
        writer.Join();
        finishing.Dispose();
    }

    // Most stages of most runs are as they were before. Those go in as one JSON list of ids, and not as a statement each.
    // The ids stay text, since collections of numbers would have to be compiled at every start.
    private static void Insert(Sql sql, long runId, List<Entry> entries)
    {
        var byVersion = new Dictionary<string, StageOutcome>(entries.Count);
        entries.ForEach(entry => byVersion[entry.Version] = entry.Stage);
        string versions = $"[{string.Join(',', byVersion.Keys)}]";
        sql.Execute(
            """
            INSERT OR REPLACE INTO RunStages (RunId, VersionId, State, Seconds)
            SELECT $1, value, 'cached', 0 FROM json_each($2)
            """,
            runId, versions);
        string? unknown = sql.Scalar(
            "SELECT group_concat(value) FROM json_each($1) WHERE value NOT IN (SELECT Id FROM StageVersions)",
            versions) as string;
        foreach (string version in unknown?.Split(',') ?? [])
        {
            var record = byVersion[version].Record;
            sql.Execute(
                """
                INSERT INTO StageVersions (Id, StageId, Kind, Settings, Inputs, Files, Code, Key, Result, Series)
                VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10)
                """,
                version, record.Id.Text, record.Kind, record.Settings, NamedHash.ToJson(record.Inputs),
                NamedHash.ToJson(record.Files), record.Code?.Hex, record.Key?.Hex, record.Result?.ToJson(), record.Series?.Hex);
        }

        foreach (var (version, stage) in byVersion)
        {
            if (stage.State != StageState.Cached)
            {
                sql.Execute(
                    "UPDATE RunStages SET State = $3, Reason = $4, Seconds = $5 WHERE RunId = $1 AND VersionId = $2",
                    runId, version, stage.StateName, stage.Reason, stage.Seconds);
            }
        }
    }

    private static long Insert(Sql sql, RunRecord row) => sql.Number(
        """
        INSERT INTO Runs (Command, Pipeline, Patterns, Overrides, Seed, Executor, Jobs, Version, Code,
          GitCommit, GitDirty, Runtime, Os, Cpu, Started, Process, PipelineFile)
        VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16, $17);
        SELECT last_insert_rowid()
        """,
        row.Command, row.Pipeline, row.Patterns, row.Overrides, row.Seed, row.Executor, row.Jobs, row.Version, row.Code,
        row.GitCommit, row.GitDirty, row.Runtime, row.Os, row.Cpu, row.Started, row.Process, row.PipelineFile);

    private void Write()
    {
        List<Entry> batch = [];
        for (bool last = false; !last; finishing.Wait(fault is null ? BetweenCommits : 10 * BetweenCommits))
        {
            last = finishing.IsSet;
            while (pending.TryDequeue(out var entry))
            {
                batch.Add(entry);
            }

            try
            {
                if (batch.Count > 0 || last || Id == 0)
                {
                    Commit(batch, last);
                    recorded.AddRange(batch);
                    batch.Clear();
                    fault = null;
                }
            }
            catch (Exception error)
            {
                // The batch is kept: a disk that is full now may have room later.
                fault = ExceptionDispatchInfo.Capture(error);
            }
        }
    }

    private void Commit(List<Entry> batch, bool last)
    {
        var row = run.Value;
        var costly = batch.Select(entry => entry.Stage).Where(stage => stage.Seconds >= SecondsWorthFlushing);
        foreach (var hash in costly.SelectMany(stage => stage.Computed?.Objects ?? []))
        {
            cachedObjects?.Flush(hash);
        }

        database.Use(sql =>
        {
            // A database that was rebuilt during the run has to be told all of it again.
            long id = Id;
            bool isNew = generation != database.Generation
                && sql.Scalar("SELECT 1 FROM Runs WHERE Id = $1 AND Process = $2", id, row.Process) is null;
            sql.InTransaction(() =>
            {
                id = isNew ? Insert(sql, row) : id;
                List<Entry> entries = isNew ? [.. recorded, .. batch] : batch;
                Insert(sql, id, entries);
                foreach (var (_, stage) in entries)
                {
                    var result = stage.Computed ?? (isNew ? stage.Record.Result : null);
                    if (cachedObjects is not null && result is not null && stage.Record.Key is { } key)
                    {
                        var entry = ResultRow.Of(key, result);
                        sql.Execute(
                            "INSERT OR REPLACE INTO Results (Key, Result, Checksum) VALUES ($1, $2, $3)",
                            entry.Key, entry.Result, entry.Checksum);
                    }
                }

                if (last)
                {
                    sql.Execute("UPDATE Runs SET Finished = $1, Outcome = $2 WHERE Id = $3", RunRecord.Now(time), outcome, id);
                }
            });
            (Id, generation) = (id, database.Generation);
            return this;
        });
    }

    /// <summary>A stage with the id of its version, which the run's own threads work out so that the writer is soon done.</summary>
    private sealed record Entry(string Version, StageOutcome Stage);
}
