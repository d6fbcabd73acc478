using System.Runtime.InteropServices;

namespace PedFlow.Cli.Hosting;

/// <summary>
/// Linux's table of a process's open files. It starts with 64 places and doubles when it is full. Each time, a process with
/// threads stands still for some 10 ms, and the runtime takes two places for every assembly.
/// </summary>
internal static class DescriptorTable
{
    private const int DuplicateAndCloseOnExec = 1030, LastPlace = 511;

    /// <summary>Grows it once, while other threads still have room to go on. If that fails, it grows as it fills.</summary>
    public static void Grow()
    {
        if (OperatingSystem.IsLinux() && Control(descriptor: 2, DuplicateAndCloseOnExec, LastPlace) is >= 0 and int copy)
        {
            _ = Close(copy);
        }
    }

    [DllImport("libc", EntryPoint = "fcntl")]
    private static extern int Control(int descriptor, int command, int argument);

    [DllImport("libc", EntryPoint = "close")]
    private static extern int Close(int descriptor);
}
