namespace PedFlow.Engine;

/// <summary>Opens files that an editor or another run may be writing, replacing or deleting at the same time.</summary>
internal static class SharedFile
{
    public static FileStream OpenRead(string path) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
}
