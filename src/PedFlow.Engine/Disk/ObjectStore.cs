using PedFlow.Engine.Kinds;

namespace PedFlow.Engine.Disk;

/// <summary>
/// A folder of files named by the SHA-256 of their bytes. Each arrives whole, by a rename, and is checked when read.
/// </summary>
public sealed class ObjectStore(string folder)
{
    public string Folder => folder;

    public string PathOf(ContentHash hash)
    {
        string name = hash.Hex;
        return Path.Join(folder, name.AsSpan(0, 2), name);
    }

    /// <summary>A large object is hashed once, however many stages ask.</summary>
    public bool IsIntact(ContentHash hash)
    {
        string path = PathOf(hash);
        return hash == (ContentHash.OfSmallFile(path)
            ?? (FileStamp.Of(path) is { IsLarge: true } ? FileHashes.Of(path)?.Hash : ContentHash.OfFile(path)));
    }

    /// <summary>Moves a finished file in, replacing an object of that name that may be damaged.</summary>
    public ContentHash Adopt(string path)
    {
        var hash = ContentHash.OfFile(path) ?? throw new FileNotFoundException($"{path} was removed while the run needed it.");
        Scratch.MoveInto(path, PathOf(hash));
        return hash;
    }

    /// <summary>Forces an object onto the disk, so that it outlasts a power cut.</summary>
    public void Flush(ContentHash hash)
    {
        using var file = File.OpenHandle(PathOf(hash), FileMode.Open, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete);
        RandomAccess.FlushToDisk(file);
    }

    public byte[] Read(ContentHash hash)
    {
        using var file = SharedFile.OpenRead(PathOf(hash));
        byte[] bytes = new byte[file.Length];
        file.ReadExactly(bytes);
        return ContentHash.Of(bytes) == hash ? bytes : throw Damaged(hash);
    }

    public void CopyTo(ContentHash hash, Stream destination)
    {
        using var file = new CheckedStream(SharedFile.OpenRead(PathOf(hash)), hash, onMismatch: () => throw Damaged(hash));
        file.CopyTo(destination);
    }

    internal static StageFailedException Damaged(ContentHash hash) =>
        new($"the cached object {hash.Short} was damaged during the run. Run again to recompute it.");

    internal ContentHash Add(byte[] bytes, Scratch scratch)
    {
        var hash = ContentHash.Of(bytes);
        string partial = scratch.NextPath();
        SharedFile.WriteNew(partial, bytes);
        Scratch.MoveInto(partial, PathOf(hash));
        return hash;
    }

    /// <summary>
    /// Stores a file that another program wrote. It is copied, since that program may have linked it elsewhere.
    /// </summary>
    internal ContentHash AddCopy(string path, FileStamp stamp, Scratch scratch)
    {
        if (!stamp.IsLarge)
        {
            return Add(SharedFile.ReadAll(path), scratch);
        }

        string partial = scratch.NextPath();
        using (var source = SharedFile.OpenRead(path))
        using (var copy = File.Create(partial))
        {
            source.CopyTo(copy);
        }

        return Adopt(partial);
    }
}
