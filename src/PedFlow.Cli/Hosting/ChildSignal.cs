using System.Runtime.InteropServices;

namespace PedFlow.Cli.Hosting;

/// <summary>
/// Some services start programs with SIGCHLD ignored. The system then discards every child's exit code, and .NET waits for it
/// for ever.
/// </summary>
internal static class ChildSignal
{
    /// <summary>Restores the default. Call it before the runtime looks at the signals, as it does for the console.</summary>
    public static void StopIgnoring()
    {
        if (!OperatingSystem.IsWindows())
        {
            _ = SetHandler(OperatingSystem.IsLinux() ? 17 : 20, handler: 0);
        }
    }

    [DllImport("libc", EntryPoint = "signal")]
    private static extern nint SetHandler(int signal, nint handler);
}
