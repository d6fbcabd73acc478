namespace PedFlow.Engine.Disk;

/// <summary>
/// A process's folder for files that are not whole yet. A lease on it shows that the process lives,
/// so whoever comes next can clear away what a killed one left.
/// </summary>
public sealed class Scratch : IDisposable
{
    public const string Prefix = ".tmp-";
    private const string LeaseSuffix = ".lease";

    private readonly string folder;
    private readonly FileStream lease;
    private readonly ITimer signOfLife;
    private readonly Lazy<FolderRemover> remover = new();
    private int count;

    private Scratch(string folder, FileStream lease, TimeProvider time)
    {
        (this.folder, this.lease) = (folder, lease);
        signOfLife = time.CreateTimer(
            _ => Quietly(() => File.SetLastWriteTimeUtc(lease.Name, time.GetUtcNow().UtcDateTime)),
            null, ScratchOwner.BetweenSignsOfLife, ScratchOwner.BetweenSignsOfLife);
    }

    public string Name => Path.GetFileName(folder);

    /// <param name="parent">The folder to make it in.</param>
    /// <param name="sweep">Whether to remove the abandoned ones there first.</param>
    /// <param name="ending">Ends its name, so that <see cref="AnyIsAlive"/> can ask for its like.</param>
    /// <param name="time">The clock of its signs of life; the system's if null.</param>
    public static Scratch Create(string parent, bool sweep = true, string ending = "", TimeProvider? time = null)
    {
        Directory.CreateDirectory(parent);
        if (sweep)
        {
            RemoveAbandoned(parent, time);
        }

        // Another process may be looking at the lease between its creation and its lock.
        string folder = Path.Combine(parent, ScratchOwner.NewName() + ending);
        var lease = FileLease.Take(folder + LeaseSuffix, exclusive: true, CancellationToken.None);
        var scratch = new Scratch(folder, lease, time ?? TimeProvider.System);
        try
        {
            Directory.CreateDirectory(folder);
            return scratch;
        }
        catch
        {
            scratch.Dispose();
            throw;
        }
    }

    public static bool IsAlive(string parent, string name, TimeProvider? time = null)
    {
        try
        {
            using var lease = FileLease.TryTake(Path.Combine(parent, name + LeaseSuffix), exclusive: false, FileMode.Open);
            return lease is null || ScratchOwner.MayBeAlive(lease.Name, time ?? TimeProvider.System);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            return false;
        }
    }

    /// <summary>Whether another scratch folder here, whose name has this ending, is in use.</summary>
    internal bool AnyIsAlive(string parent, string ending, TimeProvider time) =>
        NamesIn(parent, ending).Any(name => name != Name && IsAlive(parent, name, time));

    /// <summary>Removes the scratch folders of processes that have ended.</summary>
    internal static void RemoveAbandoned(string parent, TimeProvider? time = null)
    {
        foreach (string name in NamesIn(parent, ending: ""))
        {
            Quietly(() =>
            {
                if (!IsAlive(parent, name, time))
                {
                    Remove(Path.Combine(parent, name));
                }
            });
        }
    }

    /// <summary>Runs a clean-up whose failure must not hide a result or an error. What it leaves, a later sweep takes.</summary>
    public static void Quietly(Action cleanUp)
    {
        try
        {
            cleanUp();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
        }
    }

    /// <summary>A path that nothing else uses.</summary>
    public string NextPath() => Path.Combine(folder, Interlocked.Increment(ref count).ToString());

    /// <summary>Has a folder in it removed, in whatever state a program left that.</summary>
    internal void RemoveSoon(string path) => remover.Value.Add(path);

    /// <summary>Writes a file so that a reader finds the old one or all of the new one. The target is on the same disk.</summary>
    public void WriteWhole(string target, Action<FileStream> write)
    {
        string partial = NextPath();
        try
        {
            using (var file = new FileStream(
                partial, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.ReadWrite, bufferSize: 0))
            {
                write(file);
            }

            MoveInto(partial, target);
        }
        catch
        {
            Quietly(() => File.Delete(partial));
            throw;
        }
    }

    public void WriteText(string target, string text) => WriteWhole(target, file =>
    {
        file.Write(System.Text.Encoding.UTF8.GetBytes(text));
        file.Flush(flushToDisk: true);
    });

    public static void MoveInto(string source, string target)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(target) ?? ".");
        File.Move(source, target, overwrite: true);
    }

    public void Dispose()
    {
        if (remover.IsValueCreated)
        {
            remover.Value.Dispose();
        }

        signOfLife.Dispose();
        lease.Dispose();
        Quietly(() => Remove(folder));
    }

    private static IEnumerable<string> NamesIn(string parent, string ending) =>
        from path in Directory.Exists(parent) ? Directory.GetFiles(parent, $"{Prefix}*{ending}{LeaseSuffix}") : []
        select Path.GetFileNameWithoutExtension(path);

    private static void Remove(string folder)
    {
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }

        File.Delete(folder + LeaseSuffix);
    }
}
