using PedFlow.Engine.Kinds;
using PedFlow.Engine.Planning;
using PedFlow.Engine.Settings;
using PedFlow.Engine.Storage;

namespace PedFlow.Engine.Running;

/// <summary>A job's result, and what else the user should hear of it.</summary>
/// <param name="Result">The result, whose objects are in the store.</param>
/// <param name="Warnings">What the stage warned of.</param>
/// <param name="Note">How it was computed, if that is of interest.</param>
internal sealed record Computed(StageResult Result, IReadOnlyList<string> Warnings, string? Note = null);

/// <summary>Computes one job. Its outputs become objects only if it succeeds.</summary>
internal sealed class StageContext(Job job, Workbench bench) : IStageContext
{
    private readonly Dictionary<string, FileStream> outputs = [];
    private readonly SortedDictionary<string, SummaryNumber> summary = new(StringComparer.Ordinal);
    private readonly List<string> warnings = [];
    private ContentHash? data;
    private InputFile? changedFile;
    private string? note;

    /// <summary>Where counts are reused from and saved to; null to compute them all.</summary>
    public TallyStore? Tallies { get; init; }

    /// <summary>Gives an input that several stages share, so that what they derive from it can be shared too.</summary>
    public Func<StageId, IStageInput?> SharedInput { get; init; } = _ => null;

    public Action<double> OnProgress { get; init; } = _ => { };

    public CancellationToken Cancellation => bench.Cancellation;

    public IReadOnlyList<UpstreamStage> Lineage => job.Stage.Kind.Sight == Sight.Lineage
        ? field ??= [.. job.Stage.Upstream()
            .Select(s => new UpstreamStage(s.Id, s.Kind.Name, s.Settings, s.SettingsText, [.. s.Inputs.Select(i => i.Id)]))]
        : throw new InvalidOperationException($"The key of a {job.Stage.Kind.Name} stage does not hold its lineage.");

    public static StageFailedException Changed(InputFile file) =>
        new($"the file {file.Name} changed during the run, so nothing was recorded. Run again.");

    public Computed Compute()
    {
        try
        {
            job.Stage.Kind.RunWith(job.Stage.Settings, this);
            Cancellation.ThrowIfCancellationRequested();
            if (changedFile is not null)
            {
                throw Changed(changedFile);
            }

            List<NamedHash> hashes = [.. job.Stage.Endings.Select(ending => new NamedHash(ending, Store(ending)))];
            return new(new(hashes, [.. summary.Values], data), warnings, note);
        }
        finally
        {
            foreach (var left in outputs.Values)
            {
                Scratch.Quietly(left.Dispose);
                Scratch.Quietly(() => File.Delete(left.Name));
            }
        }
    }

    public IStageInput Input(StageId id) => SharedInput(id) ?? new StageInput(job.Inputs[id], bench.Cache.Objects);

    public Stream Open(InputFile file) =>
        new CheckedStream(SharedFile.OpenRead(file.FullPath), job.Files[file], () => changedFile = file);

    public Stream Create(string ending)
    {
        var file = new FileStream(bench.Scratch.NextPath(), FileMode.CreateNew, FileAccess.ReadWrite, FileShare.ReadWrite);
        lock (outputs)
        {
            outputs.Add(ending, file);
        }

        return file;
    }

    public string CreateScratchFolder() => Directory.CreateDirectory(bench.Scratch.NextPath()).FullName;

    public void Summarize(string name, double value)
    {
        if (double.IsFinite(value))
        {
            summary[name] = new(name, value);
        }
    }

    public void DeclareData(ContentHash data) => this.data = data;

    public void Warn(string message) => warnings.Add(message);

    public void Progress(double share) => OnProgress(share);

    public void ForEach(int count, Action<int> body) => bench.Pool.ForEach(count, body);

    public int[] Tally(IAdditiveWork work, int units)
    {
        var tallying = new Tallying(work, Tallies, bench, OnProgress);
        int[] counts = tallying.Add(new(0, units));
        note = tallying.Reused > 0 ? $"reused {tallying.Reused} of {units} replicas" : null;
        return counts;
    }

    private ContentHash Store(string ending)
    {
        outputs[ending].Dispose();
        var hash = bench.Cache.Objects.Adopt(outputs[ending].Name);
        outputs.Remove(ending);
        return hash;
    }
}
