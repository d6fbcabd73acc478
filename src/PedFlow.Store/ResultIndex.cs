using PedFlow.Engine;
using PedFlow.Engine.Graph;
using PedFlow.Engine.Planning;
using PedFlow.Engine.Workspaces;

namespace PedFlow.Store;

/// <summary>Answers the engine from the database.</summary>
public sealed class ResultIndex : IResultIndex
{
    private readonly Workspace workspace;
    private readonly CacheDatabase database;
    private readonly string name;
    private readonly string file;
    private RecentResults? recent;
    private Lazy<HashSet<string>?>? knownIds;

    /// <exception cref="BadInputException">The database is from a newer pedflow.</exception>
    public ResultIndex(Workspace workspace, bool readOnly)
    {
        (this.workspace, database) = (workspace, new(workspace) { IsReadOnly = readOnly });
        (name, file) = (Pipeline.NameOf(workspace.Paths.Pipeline), workspace.PipelineFromCache);
        database.Use(_ => this);
    }

    /// <summary>Loads SQLite and compiles the calls into it, with no file involved.</summary>
    public static void LoadLibrary()
    {
        using var sql = Sql.InMemory();
        sql.InTransaction(() => sql.Scalar("SELECT $1, $2, $3", "text", 1L, 1.0));
    }

    /// <summary>
    /// Reads the newest results in one query. Each query takes and releases SQLite's locks, which is most of its cost.
    /// </summary>
    public void Prefetch(int count)
    {
        recent = database.Use(sql => new RecentResults(sql, count));
        knownIds = new(() => IdsIfFewerThan(count), LazyThreadSafetyMode.PublicationOnly);
    }

    public StageResult? Find(ContentHash key) =>
        recent?.Find(key) ?? Rows("WHERE Key = $1", key.Hex).FirstOrDefault()?.ToResult();

    public StageRecord? Latest(StageId id) => knownIds?.Value?.Contains(id.Text) == false ? null : QueryLatest(id);

    public bool HasProduced(ContentHash output) =>
        database.Use(sql => sql.Scalar("SELECT 1 FROM StageVersions WHERE instr(Result, $1) LIMIT 1", output.Hex)) is not null;

    public List<StageRecord> VersionsOf(IEnumerable<StageId> ids) => Records(database.Use(sql => sql.Rows(
        StageVersionRow.Read,
        $"SELECT {StageVersionRow.Columns} FROM StageVersions v WHERE v.StageId IN (SELECT value FROM json_each($1))",
        StoredJson.List(ids.Select(id => id.Text)))));

    public List<OtherPipeline> OtherPipelines() =>
    [
        .. from pipeline in database.Use(LastUse.Pipelines) ?? []
           where pipeline.Key != (pipeline.IsPath ? file : name)
           select new OtherPipeline(
               pipeline.IsPath ? Path.GetFullPath(pipeline.Key, workspace.Cache.Root) : pipeline.Key,
               new(() => Records(database.Use(sql => LastUse.Of(sql, pipeline.Key))?.Select(use => use.Version)))),
    ];

    public int ThinHistory(int newest, IEnumerable<string> keys) => database.Use(sql =>
    {
        var lastUses = LastUse.Pipelines(sql).SelectMany(pipeline => LastUse.Of(sql, pipeline.Key), (_, use) => use.Run);
        var spare = sql.Rows(
            row => row.GetInt64(0),
            """
            SELECT Id FROM (SELECT Id FROM Runs ORDER BY Id DESC LIMIT -1 OFFSET $1) EXCEPT
            SELECT max(r.Id) FROM RunStages s JOIN Runs r ON r.Id = s.RunId JOIN StageVersions v ON v.Id = s.VersionId
            WHERE s.State = 'ran' AND r.Command <> 'verify' AND v.Key IN (SELECT value FROM json_each($2)) GROUP BY v.Key
            """,
            newest, StoredJson.List(keys)).Except(lastUses).ToList();
        if (!database.IsReadOnly && spare.Count > 0)
        {
            sql.InTransaction(() => sql.Execute(
                """
                DELETE FROM Runs WHERE Id IN (SELECT value FROM json_each($1));
                DELETE FROM RunStages WHERE RunId IN (SELECT value FROM json_each($1));
                DELETE FROM StageVersions WHERE Id NOT IN (SELECT VersionId FROM RunStages)
                """,
                StoredJson.List(spare)));
            sql.Execute("VACUUM");
        }

        return spare;
    })?.Count ?? 0;

    public Dictionary<string, StageResult?> AllResults() =>
        Rows("LIMIT $1", -1).DistinctBy(row => row.Key).ToDictionary(row => row.Key, row => row.ToResult());

    public void Forget(IReadOnlyList<string> keys) => database.Use(sql =>
        sql.Scalar("DELETE FROM Results WHERE Key IN (SELECT value FROM json_each($1))", StoredJson.List(keys)));

    public IRunRecorder Record(Func<RunRecord> describe, bool fillsCache) =>
        new RunRecorder(database, fillsCache ? workspace.Cache.Objects : null, describe, workspace.Time);

    public void Dispose() => database.Dispose();

    private static List<StageRecord> Records(IEnumerable<StageVersionRow>? rows) =>
        [.. rows?.Select(row => row.ToRecord()).OfType<StageRecord>() ?? []];

    /// <summary>Every stage id in the history, so that a new stage costs no query. Null if there are too many.</summary>
    private HashSet<string>? IdsIfFewerThan(int count) =>
        database.Use(sql => sql.Rows(row => $"{row[0]}", "SELECT DISTINCT StageId FROM StageVersions LIMIT $1", count))
            is { } ids && ids.Count < count ? [.. ids] : null;

    // CROSS JOIN fixes the order: from the newest run back, probing for the stage's few versions, until one is found.
    private StageRecord? QueryLatest(StageId id) => database.Use(sql => sql.Rows(
        StageVersionRow.Read,
        $"""
        SELECT {StageVersionRow.Columns} FROM Runs r CROSS JOIN StageVersions v CROSS JOIN RunStages s
        WHERE EXISTS (SELECT 1 FROM StageVersions WHERE StageId = $1) AND r.Pipeline = $2 AND ifnull(r.PipelineFile, $3) = $3
          AND r.Command <> 'verify' AND v.StageId = $1 AND v.Result IS NOT NULL AND s.RunId = r.Id AND s.VersionId = v.Id
        ORDER BY r.Id DESC LIMIT 1
        """,
        id.Text, name, file))?.FirstOrDefault()?.ToRecord();

    private List<ResultRow> Rows(string clause, object value) => database.Use(sql => sql.Rows(
        row => new ResultRow { Key = row.GetString(0), Result = row.GetString(1), Checksum = row.GetString(2) },
        $"SELECT ifnull(Key, ''), ifnull(Result, ''), ifnull(Checksum, '') FROM Results {clause}",
        value)) ?? [];
}
