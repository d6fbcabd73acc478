using System.Collections.Concurrent;

namespace PedFlow.Engine.Disk;

/// <summary>A file that publishing had to write or, if it has no hash, removed.</summary>
internal sealed record ChangedFile(string Name, ContentHash? Hash);

/// <summary>The results folder, whose files are copies of objects. Nothing that a person put there is ever overwritten.</summary>
/// <param name="folder">Its path, as the user gave it.</param>
/// <param name="objects">Where the right bytes are.</param>
/// <param name="isOurs">Whether some run gave these bytes, so that they can be had again.</param>
/// <param name="pastFilesOf">Every file that a stage has ever had among its results.</param>
/// <param name="warn">Tells the user where a file went.</param>
/// <param name="time">Names the place of a file that is set aside.</param>
internal sealed class ResultsFolder(
    string folder, ObjectStore objects, Func<ContentHash, bool> isOurs, Func<StageId, HashSet<NamedHash>> pastFilesOf,
    Action<string> warn, TimeProvider time) : IDisposable
{
    public const string LockSuffix = ".lock.json";
    private const string Edited = ".edited";

    private readonly string fullPath = Path.GetFullPath(folder);
    private readonly Lazy<Scratch> scratch = new(() => Scratch.Create(folder, time: time));

    public ConcurrentQueue<ChangedFile> Changed { get; } = [];

    public static bool IsReserved(string path) =>
        path.StartsWith(Scratch.Prefix, StringComparison.OrdinalIgnoreCase)
        || path.StartsWith($"{Edited}/", StringComparison.OrdinalIgnoreCase)
        || (path.EndsWith(LockSuffix, StringComparison.OrdinalIgnoreCase) && !path.Contains('/'));

    /// <summary>What <see cref="Publish(NamedHash)"/> would do about a file; null if nothing.</summary>
    public string? Foresee(NamedHash file) => ContentHash.OfFile(Path.Combine(fullPath, file.Name)) switch
    {
        null => $"{file.Name} is missing, and will be restored from the cache",
        var present when present == file.Hash => null,
        var present when isOurs(present) => $"{file.Name} is from other settings, and will be restored from the cache",
        _ => $"{file.Name} was changed by hand, and will be moved aside and restored from the cache",
    };

    /// <summary>Puts a stage's files in place, and removes what earlier results of it left in its output folders.</summary>
    /// <param name="stage">The stage, with its result.</param>
    /// <param name="files">Those of its paths that are wanted.</param>
    /// <param name="checksModes">Whether to see, of files that are in place, that none is executable without cause.</param>
    public void Publish(StageRecord stage, IEnumerable<NamedHash> files, bool checksModes)
    {
        if (stage.Result is not { } result)
        {
            return;
        }

        if (result.Patterns.Count > 0)
        {
            RemoveStale(stage, result.Patterns);
        }

        var executables = result.Executables.Count > 0
            ? result.Executables.Select(suffix => stage.Id.Text + suffix).ToHashSet()
            : null;
        foreach (var file in files)
        {
            bool isExecutable = executables?.Contains(file.Name) == true;
            if ((!Publish(file) && checksModes) || isExecutable)
            {
                SetExecutable(Path.Combine(fullPath, file.Name), isExecutable);
            }
        }
    }

    /// <summary>Makes the file at a path under the folder hold the given bytes. False if it did already.</summary>
    public bool Publish(NamedHash file)
    {
        string target = Path.Combine(fullPath, file.Name);
        var present = ContentHash.OfFile(target);
        if (present == file.Hash)
        {
            return false;
        }

        scratch.Value.WriteWhole(target, copy =>
        {
            objects.CopyTo(file.Hash, copy);
            if (present is not null && !isOurs(present))
            {
                SetAside(file.Name, "was changed by hand, or made with another cache");
            }
            else if (present is null)
            {
                ClearWayTo(file.Name);
            }
        });
        Changed.Enqueue(new(file.Name, file.Hash));
        return true;
    }

    public void WriteText(string path, string text) => scratch.Value.WriteText(Path.Combine(folder, path), text);

    /// <summary>Removes a file that no stage writes any more, if it is unchanged and the cache still has it.</summary>
    public void Withdraw(NamedHash file)
    {
        string target = Path.Combine(folder, file.Name);
        if (ContentHash.OfFile(target) == file.Hash && objects.IsIntact(file.Hash))
        {
            Delete(file.Name, keptFolder: "");
        }
    }

    /// <summary>Moves a file or a folder to a new place under <c>.edited</c>, and says so.</summary>
    public void SetAside(string path, string why, string then = " and replaced with what the pipeline gives")
    {
        string source = Path.Combine(folder, path);
        string target =
            Path.Combine(folder, Edited, $"{time.GetUtcNow():yyyyMMdd-HHmmss}-{Guid.NewGuid().ToString("N")[..6]}", path);
        Directory.CreateDirectory(Path.GetDirectoryName(target) ?? folder);
        try
        {
            Directory.Move(source, target);
            warn($"{source} {why}. It was moved to {target}{then}.");
        }
        catch (IOException error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            // Another run moved it first.
        }
    }

    public void Dispose()
    {
        if (scratch.IsValueCreated)
        {
            scratch.Value.Dispose();
        }

        Scratch.RemoveAbandoned(folder, time);
    }

    private static void SetExecutable(string path, bool isExecutable)
    {
        if (!OperatingSystem.IsWindows() && FileStamp.OfEntry(path) is { Type: FileType.File } file
            && file.IsExecutable != isExecutable)
        {
            // Whoever may read it may run it.
            const UnixFileMode Read = UnixFileMode.UserRead | UnixFileMode.GroupRead | UnixFileMode.OtherRead;
            var (readers, all) = ((UnixFileMode)((int)(file.Mode & Read) >> 2), (UnixFileMode)((int)Read >> 2));
            try
            {
                File.SetUnixFileMode(path, isExecutable ? file.Mode | readers : file.Mode & ~all);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // Some disks have no modes, and the file's bytes are right all the same.
            }
        }
    }

    private void RemoveStale(StageRecord stage, IEnumerable<string> patterns)
    {
        var matching = patterns.SelectMany(suffix => PathPattern.Find(stage.Id.Text + suffix, fullPath));
        HashSet<NamedHash>? past = null;
        foreach (string path in matching.Except(stage.Paths.Select(file => file.Name)).ToList())
        {
            // Known bytes are not enough: under another name they are somebody's copy, or another stage's result.
            string target = Path.Combine(fullPath, path);
            if (FileStamp.OfEntry(target) is { Type: FileType.File } && ContentHash.OfFile(target) is { } hash
                && (past ??= pastFilesOf(stage.Id)).Contains(new(path, hash)))
            {
                if (objects.IsIntact(hash))
                {
                    Delete(path, keptFolder: stage.Id.Text);
                }
                else
                {
                    SetAside(path, "is from an earlier result, which the cache no longer has", then: "");
                }

                Changed.Enqueue(new(path, null));
            }
            else if (!Path.GetFileName(path).StartsWith('.'))
            {
                // File managers and editors leave hidden files wherever they look.
                warn($"{Path.Combine(folder, path)} lies among a stage's results, but is none of them. It was left alone.");
            }
        }
    }

    /// <summary>Deletes a file, and the folders below <paramref name="keptFolder"/> that this leaves empty.</summary>
    private void Delete(string path, string keptFolder)
    {
        File.Delete(Path.Combine(fullPath, path));
        for (int slash = path.LastIndexOf('/'); slash > keptFolder.Length; slash = path.LastIndexOf('/', slash - 1))
        {
            // Without the working directory, no relative path would lead anywhere.
            string parent = Path.Combine(fullPath, path[..slash]);
            if (FileTree.RealPath(parent) != FileTree.RealPath(Environment.CurrentDirectory))
            {
                Scratch.Quietly(() => Directory.Delete(parent, recursive: false));
            }
        }
    }

    private void ClearWayTo(string path)
    {
        if (Directory.Exists(Path.Combine(folder, path)))
        {
            SetAside(path, "is a folder where a result belongs");
        }

        for (int slash = path.IndexOf('/'); slash >= 0; slash = path.IndexOf('/', slash + 1))
        {
            if (File.Exists(Path.Combine(folder, path[..slash])))
            {
                SetAside(path[..slash], "is a file where a folder of results belongs");
            }
        }
    }
}
