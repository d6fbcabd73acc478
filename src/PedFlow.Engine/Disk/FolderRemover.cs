namespace PedFlow.Engine.Disk;

/// <summary>Removes folders on a thread of its own, so that the next command need not wait for the disk.</summary>
internal sealed class FolderRemover : IDisposable
{
    // Beyond so many, whoever brings a folder removes it, so that they cannot fill a slow disk.
    private const int MostWaiting = 8;

    private readonly Queue<string> folders = [];
    private readonly Thread thread;
    private bool isEnding;

    public FolderRemover()
    {
        thread = new(RemoveAll) { IsBackground = true };
        thread.Start();
    }

    public void Add(string folder)
    {
        lock (folders)
        {
            if (folders.Count < MostWaiting)
            {
                folders.Enqueue(folder);
                Monitor.Pulse(folders);
                return;
            }
        }

        FileTree.Remove(folder);
    }

    /// <summary>Waits until all are removed.</summary>
    public void Dispose()
    {
        lock (folders)
        {
            isEnding = true;
            Monitor.Pulse(folders);
        }

        thread.Join();
    }

    private void RemoveAll()
    {
        while (Next() is { } folder)
        {
            FileTree.Remove(folder);
        }
    }

    private string? Next()
    {
        lock (folders)
        {
            while (folders.Count == 0 && !isEnding)
            {
                Monitor.Wait(folders);
            }

            return folders.TryDequeue(out string? folder) ? folder : null;
        }
    }
}
