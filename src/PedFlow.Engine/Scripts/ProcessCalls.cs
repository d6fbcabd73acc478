using System.ComponentModel;
using System.Runtime.InteropServices;

namespace PedFlow.Engine.Scripts;

/// <summary>Linux's calls that start a process and wait for it.</summary>
internal static unsafe partial class ProcessCalls
{
    private const string ChangeOfFolder = "posix_spawn_file_actions_addchdir_np";
    private const int Interrupted = 4, PidfdOpen = 434;
    private const short HasInput = 1;

    /// <summary>With glibc, since 2.29.</summary>
    public static bool CanSpawn =>
        OperatingSystem.IsLinux() && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), ChangeOfFolder, out _);

    /// <exception cref="Win32Exception">The result of the last call is negative.</exception>
    public static int Checked(int result) => result >= 0 ? result : throw new Win32Exception(Marshal.GetLastPInvokeError());

    public static (int Read, int Write) NewPipe()
    {
        int* ends = stackalloc int[2];
        Checked(Pipe(ends, Libc.CloseOnExec));
        return (ends[0], ends[1]);
    }

    /// <summary>A descriptor that is ready once the process has ended; negative before Linux 5.3.</summary>
    public static int WatchProcess(int id) => (int)SystemCall(PidfdOpen, id, 0);

    /// <summary>Waits until one of two descriptors is ready, or a signal comes. A negative one never is.</summary>
    public static (bool First, bool Second) Poll(int first, int second, int milliseconds)
    {
        var watched = stackalloc Watched[] { new(first, HasInput, 0), new(second, HasInput, 0) };
        if (Poll(watched, 2, milliseconds) < 0 && Marshal.GetLastPInvokeError() != Interrupted)
        {
            throw new IOException(Marshal.GetLastPInvokeErrorMessage());
        }

        return (watched[0].Happened != 0, watched[1].Happened != 0);
    }

    /// <summary>Starts a program in a folder, with one descriptor for its input and one for its output and errors.</summary>
    /// <returns>Its process id.</returns>
    /// <exception cref="Win32Exception">It cannot be started.</exception>
    public static int Spawn(string?[] arguments, nint[] environment, string folder, int input, int output)
    {
        // posix_spawn_file_actions_t is opaque, and takes 80 bytes.
        long* actions = stackalloc long[32];
        Require(InitActions(actions));
        try
        {
            Require(AddCopy(actions, input, 0));
            Require(AddCopy(actions, output, 1));
            Require(AddCopy(actions, output, 2));
            Require(AddChangeOfFolder(actions, folder));
            Require(Spawn(out int id, arguments[0], actions, attributes: 0, [.. arguments, null], [.. environment, 0]));
            return id;
        }
        finally
        {
            _ = DestroyActions(actions);
        }

        static void Require(int error)
        {
            if (error != 0)
            {
                throw new Win32Exception(error);
            }
        }
    }

    [LibraryImport(Libc.Library, EntryPoint = "waitpid")]
    public static partial int Reap(int id, out int status, int options);

    [LibraryImport(Libc.Library, EntryPoint = "pipe2", SetLastError = true)]
    private static partial int Pipe(int* ends, int flags);

    [LibraryImport(Libc.Library, EntryPoint = "poll", SetLastError = true)]
    private static partial int Poll(Watched* watched, nuint count, int milliseconds);

    [LibraryImport(Libc.Library, EntryPoint = "syscall", SetLastError = true)]
    private static partial nint SystemCall(nint number, nint first, nint second);

    [LibraryImport(Libc.Library, EntryPoint = "posix_spawn", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Spawn(
        out int id, string? program, long* actions, nint attributes, string?[] arguments, nint[] environment);

    [LibraryImport(Libc.Library, EntryPoint = "posix_spawn_file_actions_init")]
    private static partial int InitActions(long* actions);

    [LibraryImport(Libc.Library, EntryPoint = "posix_spawn_file_actions_adddup2")]
    private static partial int AddCopy(long* actions, int descriptor, int copy);

    [LibraryImport(Libc.Library, EntryPoint = ChangeOfFolder, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int AddChangeOfFolder(long* actions, string folder);

    [LibraryImport(Libc.Library, EntryPoint = "posix_spawn_file_actions_destroy")]
    private static partial int DestroyActions(long* actions);

    private readonly record struct Watched(int Descriptor, short Awaited, short Happened);
}
