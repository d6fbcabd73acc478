using System.Buffers;

namespace PedFlow.Engine;

/// <summary>Opens files that an editor or another run may be writing, replacing or deleting at the same time.</summary>
public static class SharedFile
{
    private const FileShare WithAll = FileShare.ReadWrite | FileShare.Delete;

    public static FileStream OpenRead(string path) => new(path, FileMode.Open, FileAccess.Read, WithAll, bufferSize: 0);

    /// <summary>
    /// All of a file's bytes if they fit the buffer with room to spare; false if not, or if anything is unusual.
    /// </summary>
    /// <remarks>
    /// A run that has nothing to do reads two files for each output. This takes four system calls where .NET, with its
    /// advisory locks and checks, takes fourteen.
    /// </remarks>
    public static bool TryReadSmall(string path, byte[] buffer, out int length)
    {
        length = 0;

        // Opening a named pipe would otherwise wait for a writer.
        int descriptor = OperatingSystem.IsLinux() ? Libc.Open(path, Libc.CloseOnExec | Libc.NoWaiting) : -1;
        if (descriptor < 0)
        {
            return false;
        }

        nint count;
        while ((count = Libc.Read(descriptor, buffer.AsSpan(length), buffer.Length - length)) > 0
            && (length += (int)count) < buffer.Length)
        {
        }

        Libc.Close(descriptor);
        return count == 0;
    }

    /// <summary>All bytes of a file that is known to be no pipe or device.</summary>
    public static byte[] ReadAll(string path)
    {
        byte[] buffer = ArrayPool<byte>.Shared.Rent(1 << 16);
        byte[]? small = TryReadSmall(path, buffer, out int length) ? buffer[..length] : null;
        ArrayPool<byte>.Shared.Return(buffer);
        if (small is not null)
        {
            return small;
        }

        using var file = OpenRead(path);
        byte[] bytes = new byte[file.Length];
        length = file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        return length == bytes.Length ? bytes : bytes[..length];
    }

    public static void WriteNew(string path, ReadOnlySpan<byte> bytes)
    {
        using var file = File.OpenHandle(path, FileMode.CreateNew, FileAccess.Write, WithAll);
        RandomAccess.Write(file, bytes, fileOffset: 0);
    }
}
