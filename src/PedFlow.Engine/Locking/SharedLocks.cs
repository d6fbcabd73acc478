using PedFlow.Engine.Disk;
using PedFlow.Engine.Planning;
using PedFlow.Engine.Workspaces;

namespace PedFlow.Engine.Locking;

/// <summary>The locks in a results folder that several pipelines may share, as one of those pipelines sees them.</summary>
internal sealed class SharedLocks(Locations paths, IResultIndex index)
{
    public string OwnPath => paths.Lock;

    /// <summary>
    /// Another pipeline of the same name that lies beside the results folder, and so owns the lock of that name.
    /// </summary>
    public string? Owner =>
        Beside != Path.GetFullPath(paths.Pipeline) && ContentHash.OfFile(Beside) is { } hash
            && hash != ContentHash.OfFile(paths.Pipeline)
            ? Beside
            : null;

    private string Beside => Path.GetFullPath(Path.Combine(paths.Results, "..", Path.GetFileName(paths.Pipeline)));

    private IEnumerable<string> OtherPaths => LockFile.PathsIn(paths.Results).Where(path => path != OwnPath);

    /// <summary>Every result that a lock of another name records.</summary>
    public IEnumerable<NamedHash> OthersResults() => OtherPaths.SelectMany(ResultsIn);

    /// <summary>A warning for each lock of another pipeline whose files were just replaced or removed.</summary>
    /// <param name="changed">The files as they are now; without a hash if they were removed.</param>
    /// <param name="overridden">
    /// Whether <c>--set</c> was given. A result on which the two locks agree is then replaced for a trial, and is no conflict.
    /// </param>
    public List<string> Contradicted(IReadOnlyCollection<ChangedFile> changed, bool overridden = false)
    {
        if (changed.Count == 0)
        {
            return [];
        }

        bool isTaken = IsOwnNameTaken();
        List<NamedHash> agreed = [.. overridden && !isTaken ? ResultsIn(OwnPath) : []];
        return
        [
            .. from path in isTaken ? OtherPaths.Append(OwnPath) : OtherPaths
               from theirs in ResultsIn(path).Except(agreed)
               join ours in changed on theirs.Name equals ours.Name
               where theirs.Hash != ours.Hash
               group ours.Name by (Lock: path, Verb: ours.Hash is null ? "removed" : "wrote") into names
               select $"this run {names.Key.Verb} {Messages.Few([.. names])}, for which {names.Key.Lock}, the lock of another "
                   + "pipeline, records other bytes. If both pipelines mean the same stage, run `reproduce-all` on that one too. "
                   + "If not, give the stages different ids, or choose other --results.",
        ];
    }

    private static IEnumerable<NamedHash> ResultsIn(string path)
    {
        try
        {
            return LockFile.Read(path)?.Stages.SelectMany(stage => stage.Paths) ?? [];
        }
        catch (BadInputException)
        {
            // It is from a newer pedflow, which is no reason to stop this pipeline.
            return [];
        }
    }

    // Where neither of two namesakes lies beside the results folder, the history tells whose results the lock has.
    private bool IsOwnNameTaken() => Owner is not null || (Beside != Path.GetFullPath(paths.Pipeline) && File.Exists(OwnPath)
        && index.OtherPipelines().Any(other => Path.GetFileName(other.File) == Path.GetFileName(paths.Pipeline) && other.Exists
            && !ResultsIn(OwnPath).Except(other.LastUsed.Value.SelectMany(stage => stage.Paths)).Any()));
}
