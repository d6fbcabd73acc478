using PedFlow.Engine.Disk;
using PedFlow.Engine.Kinds;
using PedFlow.Engine.Planning;
using PedFlow.Engine.Running;

namespace PedFlow.Engine.Scripts;

/// <summary>One attempt at a command, in a folder of its own.</summary>
internal sealed class CommandAttempt(CommandSettings settings, Job job, RunResources resources)
{
    private readonly string folder = resources.Scratch.NextPath();
    private readonly FailedAttempts failed = new(resources.Cache);
    private readonly List<string> warnings = [];

    /// <summary>Whether the folders of its outputs are made before the program starts.</summary>
    private bool MakesFolders { get; init; } = true;

    private string Name => settings.Run[0];

    private StageId Id => job.Stage.Id;

    public StageResult Run()
    {
        var copies = new InputCopies(job, resources, folder);
        try
        {
            failed.Forget(Id);
            var originals = Originals();
            Directory.CreateDirectory(folder);
            copies.Make();
            foreach (string suffix in MakesFolders ? job.Stage.OutputSuffixes : [])
            {
                copies.MakeFolderFor(PathPattern.FolderOf(suffix[1..]));
            }

            using var program = new Launch(FindProgram(), settings.Run, folder, Variables()).Start();
            try
            {
                return Finish(program, copies, originals);
            }
            catch (StageFailedException) when (FolderInTheWay(program.Log) is { } made)
            {
                program.EndAll();
                copies.HandOn();
                return RunWithoutFolders(made);
            }
            catch (Exception error) when (error is StageFailedException or IOException or UnauthorizedAccessException
                or OperationCanceledException)
            {
                program.EndAll();
                copies.HandOn();
                bool isKept = failed.TryKeep(Id, job.Key, folder, program.Log);
                resources.Cancellation.ThrowIfCancellationRequested();
                string kept = isKept
                    ? $"\nIts folder is kept at {failed.FolderOf(Id)}, and `pedflow log {Id}` prints the whole log."
                    : "";
                throw new StageFailedException($"{error.Message} {program.Log.Describe()}{kept}", error);
            }
        }
        finally
        {
            copies.HandOn();
            resources.Scratch.RemoveSoon(folder);
        }
    }

    private static StageFailedException Changed(string what) =>
        new($"{what} changed during the run, so nothing was recorded. Run again.");

    /// <summary>
    /// The folder of an output that a failed program meant to make itself: mkdir found it there, or `cp -r` copied into it.
    /// Scripts that were written for a pedflow that made no folders do that, and must go on working.
    /// </summary>
    private string? FolderInTheWay(ProgramLog log)
    {
        var outputs = job.Stage.OutputSuffixes.Select(suffix => suffix[1..]).ToList();
        if (!MakesFolders || outputs.Exists(PathPattern.NamesMany))
        {
            return null;
        }

        var complaints = log.Describe().Split('\n').Where(line => line.Contains("exists", StringComparison.OrdinalIgnoreCase));
        return (
            from output in outputs
            where !File.Exists(Path.Combine(folder, output))
            let parts = output.Split('/', 2)
            where parts.Length == 2
            where complaints.Any(line => line.Contains(parts[0])) || PathPattern.Find($"{parts[0]}/*/{parts[1]}", folder).Any()
            select parts[0]).FirstOrDefault();
    }

    private StageResult RunWithoutFolders(string made)
    {
        var result = new CommandAttempt(settings, job, resources) { MakesFolders = false }.Run();
        string warning = $"{Name} failed since the folder \"{made}\" of its outputs was there already, "
            + "and was run again without it. To save that, let it accept the folder, as `mkdir -p` does.";
        return result with { Warnings = [warning, .. result.Warnings] };
    }

    private StageResult Finish(ChildProcess program, InputCopies copies, List<(string What, HashedFile File)> originals)
    {
        string? fault = program.Wait(settings.Timeout, resources.Cancellation);
        var outputs = new OutputFiles(job.Stage, folder, copies, warnings);
        if ((fault ?? outputs.Find()) is { } why)
        {
            throw new StageFailedException($"{Name} {why}.");
        }

        if (program.LeftChildren)
        {
            warnings.Add($"{Name} left processes running, which were ended. If they were writing its outputs, "
                + "those are incomplete: make it wait for them.");
        }

        var (objects, scratch) = (resources.Cache.Objects, resources.Scratch);
        List<NamedHash> stored = [];
        foreach (var (name, stamp) in outputs.Found)
        {
            stored.Add(new($"/{name}", objects.AddCopy(Path.Combine(folder, name), stamp, scratch)));
        }

        foreach (var (what, file) in originals)
        {
            if (!IsUntouched(file))
            {
                throw FileHashes.Of(file.Path)?.Hash != file.Hash ? Changed(what) : new StageFailedException(
                    $"{what} changed during the run, so nothing was recorded. Its bytes are as before, but it was changed back, "
                    + "touched or hard-linked. Run again; if the script itself does that, have it use the copy in its folder.");
            }
        }

        return new(stored, [])
        {
            Executables = [.. outputs.Found.Keys.Where(outputs.IsProgram).Select(name => $"/{name}")],
            Patterns = [.. job.Stage.OutputSuffixes.Where(PathPattern.NamesMany)],
            Tools = job.ToolHashes,
            Log = program.Log.ToBytes() is [_, ..] log ? objects.Add(log, scratch) : CommandLog.Silence,
            Warnings = warnings,
        };
    }

    /// <summary>
    /// The files in the key that the program can reach where they lie, by their absolute paths. They have the key's bytes now,
    /// and must stay untouched until it ends.
    /// </summary>
    private List<(string What, HashedFile File)> Originals()
    {
        List<(string, HashedFile)> originals = [];
        foreach (var (file, hash) in job.Files)
        {
            // A cluster's node need not see the original, and then neither does the program.
            if (file.Original is null || File.Exists(file.Original))
            {
                Add($"the file {file.Name}", file.Original ?? file.FullPath, hash);
            }
        }

        foreach (var tool in job.Tools)
        {
            if (tool.Path is not null)
            {
                Add(tool.Name, tool.Path, tool.Hash);
            }
        }

        return originals;

        void Add(string what, string path, ContentHash hash) =>
            originals.Add((what, FileHashes.Of(path) is { } now && now.Hash == hash ? now : throw Changed(what)));
    }

    private bool IsUntouched(HashedFile file)
    {
        // NFS shows another machine's edit in the stamp only once the file has been opened again.
        if (resources.IsOnNode && file.IsUntouched())
        {
            SharedFile.OpenRead(file.Path).Dispose();
        }

        return file.IsUntouched();
    }

    private string FindProgram()
    {
        string? ownPath = settings.Env?.GetValueOrDefault("PATH");
        string? known = ownPath is null ? job.Tools.FirstOrDefault(tool => tool.Name == Tool.NameOfProgram(Name))?.Path : null;
        return known ?? ProgramPath.Find(Name, folder, ownPath) ?? throw new StageFailedException(
            $"cannot start {Json.Quote(Name)}: no such program is on PATH or among the stage's files. "
            + "\"run\" is a program and then one item for each argument; a script in \"files\" is run as ./NAME.");
    }

    private IEnumerable<KeyValuePair<string, string>>? Variables()
    {
        if (settings.Threads is not { } threads)
        {
            return settings.Env;
        }

        // OpenMP reads the second, and so do the numerical libraries behind NumPy and R.
        string granted = $"{Math.Min(threads, resources.Pool.Threads)}";
        return [new("PEDFLOW_THREADS", granted), new("OMP_NUM_THREADS", granted), .. settings.Env?.ToArray() ?? []];
    }
}
